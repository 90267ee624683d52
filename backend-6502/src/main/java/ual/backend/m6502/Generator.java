package ual.backend.m6502;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.arrange.Arrangement;
import ual.backend.m6502.arrange.StackGuards;
import ual.backend.m6502.arrange.StackRoutines;
import ual.backend.m6502.bytes.Routine;
import ual.backend.m6502.bytes.Signature;
import ual.backend.m6502.isa.Ca65Syntax;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.backend.m6502.peephole.Peephole;
import ual.backend.m6502.place.Windows;
import ual.backend.m6502.place.ZeroPageData;
import ual.backend.m6502.select.Links;
import ual.backend.m6502.select.SelectedRoutine;
import ual.backend.m6502.select.Selection;
import ual.backend.m6502.split.Splitter;
import ual.backend.m6502.support.DeepStack;
import ual.backend.m6502.support.Startup;
import ual.backend.m6502.support.ZeroPage;
import ual.codegen.assembly.Directive;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.codegen.link.Image;
import ual.codegen.link.Linker;
import ual.codegen.link.MemoryMap;
import ual.codegen.link.StackNeed;
import ual.ir.Data;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Place;
import ual.ir.Program;

/** Takes one program through the stages of the back end, and links it. */
final class Generator {
    /** What a heap leaves to recursion, if there is twice as much: over 1,000 levels of 15 bytes. */
    private static final int RECURSION_BYTES = 20 * 1024;
    /** What the saving and restoring of BASIC's zero page costs. */
    private static final int BORROWING_CYCLES = 4000;

    private static final int BORROWING_BYTES = 20;
    /** For each byte of a return address: it may be moved to RAM with a count and the address of the way back. */
    private static final int MOVED_PER_BYTE = 3;

    private final Program program;
    private final Goal goal;
    private final MemoryMap map;
    private final Links links = new Links();
    private final Signature leave = support("program.leave");
    private final StackRoutines large = new StackRoutines(support("stack.stash"), support("stack.unstash"));
    private final Splitter splitter;
    private final StackGuards guards;
    private final List<SelectedRoutine> selected = new ArrayList<>();
    private final ZeroPageData zeroPageData;
    private final Map<Label, List<Item>> code = new LinkedHashMap<>();
    private @Nullable Data savedZeroPage;

    Generator(Program program, Goal goal, MemoryMap map) {
        this.program = program;
        this.goal = goal;
        this.map = map;
        splitter = new Splitter(program, goal, leave);
        splitter.routines().forEach(routine -> Arrangement.run(routine, large));
        guards = new StackGuards(splitter.routines());
        for (Routine routine : splitter.routines()) {
            selected.add(Selection.select(routine, goal, links));
        }
        zeroPageData = new ZeroPageData(program, selected, goal);
    }

    private static Signature support(String name) {
        return new Signature(name, Signature.LINKED, 0, 0);
    }

    Image generate(boolean isChecked) {
        ZeroPage zeroPage = new ZeroPage(guards.areNeeded(), splitter.squares() != null);
        Windows windows = new Windows(program, selected, zeroPage.addresses(), ZeroPage.SCRATCH, isChecked);
        placeData(zeroPage, windows.used());
        code.put(label(program.entry()), List.of());
        for (SelectedRoutine routine : selected) {
            Signature signature = routine.routine().signature();
            List<Item> items = new ArrayList<>(windows.code(signature));
            items.replaceAll(zeroPageData::shorten);
            Set<Label> entrances = routine.entrances();
            items = Peephole.shortenJumps(Peephole.optimise(items, entrances, goal == Goal.SPEED), entrances);
            code.put(links.label(signature), items);
        }
        boolean hasHeap = program.data().stream().anyMatch(datum -> datum.section() == Data.Section.HEAP);
        Image image = link(hasHeap);
        int end = Startup.LOAD_ADDRESS + image.ramUsed() + (guards.isRecursive() ? RECURSION_BYTES : 0);
        return hasHeap || end <= C64.BASIC_ROM ? image : link(true);
    }

    private Label label(Function function) {
        return links.label(splitter.signature(function));
    }

    private void placeData(ZeroPage zeroPage, BitSet used) {
        BitSet free = zeroPage.idle();
        free.andNot(used);
        zeroPageData.place(free);
        int costOfBorrowing = goal == Goal.SPEED ? BORROWING_CYCLES : BORROWING_BYTES;
        if (used.intersects(zeroPage.borrowed()) || zeroPageData.unrealised() > costOfBorrowing) {
            savedZeroPage = program.addData("basic.zeroPage", Data.Section.SCRATCH, Startup.SAVED_BYTES, 1);
            free.or(zeroPage.borrowed());
            free.andNot(used);
            zeroPageData.place(free);
        }
    }

    private Image link(boolean hidesBasic) {
        List<Data> data = new ArrayList<>(program.data());
        data.removeIf(zeroPageData.addresses()::containsKey);
        Linker linker = new Linker(map, new Ca65Syntax(), data);
        zeroPageData.addresses().forEach((datum, address) -> linker.pin(Symbol.of(datum), address));
        Label entry = label(program.entry());
        Set<Symbol> named = new HashSet<>();
        code.forEach((label, items) -> named.addAll(label.equals(entry) ? List.of() : namedBy(items)));
        boolean leavesFromCalls = named.contains(links.label(leave)) || guards.areNeeded();
        Startup startup =
                new Startup(links.label(leave), leavesFromCalls, savedZeroPage, hidesBasic, guards.areNeeded());
        linker.addCode(new Label("basic.line"), Startup.basicLine());
        linker.addCode(
                new Label("program.enter"),
                startup.enter(linker.zeroedBytes(), zeroPageData.addresses(), splitter.squares()));
        List<Item> exit = startup.exit();
        code.forEach((label, items) -> linker.addCode(label, finish(items, exit)));
        if (exit.size() > 1) {
            linker.addCode(links.label(leave), exit);
        }
        if (guards.areNeeded()) {
            addDeepStack(linker, startup, named.contains(links.label(large.stash())));
        }
        for (SelectedRoutine routine : selected) {
            if (!routine.tables().isEmpty()) {
                linker.addCode(new Label(routine.routine().signature().name() + ".cases"), routine.tables());
            }
        }
        int stackBytes = guards.areNeeded() ? DeepStack.OVERHEAD + MOVED_PER_BYTE * guards.deepestChain() : 0;
        return linker.link(
                new StackNeed(stackBytes, guards.isRecursive() ? RECURSION_BYTES : 0, guards.deepestChain()));
    }

    private static List<Symbol> namedBy(List<Item> items) {
        List<Symbol> symbols = new ArrayList<>();
        for (Item item : items) {
            if (item instanceof Instruction instruction && instruction.operand().symbol() instanceof Label label) {
                symbols.add(label);
            }
        }
        return symbols;
    }

    private void addDeepStack(Linker linker, Startup startup, boolean hasLargeFrames) {
        Function handler = program.overflowHandler();
        DeepStack stack = new DeepStack(
                links.stackFloor(),
                startup.hidesBasic() ? C64.DEVICES : C64.BASIC_ROM,
                handler == null ? null : label(handler),
                startup.stackAtStart());
        linker.pin(links.stackFloor(), guards.floor());
        linker.addCode(links.deepen(), stack.deepen());
        if (hasLargeFrames) {
            linker.addCode(links.label(large.stash()), stack.stash());
            linker.addCode(links.label(large.unstash()), stack.unstash());
        }
    }

    /** Adds the source lines, and makes a jump of each call that ends the program. */
    private List<Item> finish(List<Item> items, List<Item> exit) {
        List<Item> finished = new ArrayList<>();
        Place last = Place.NOWHERE;
        for (Item item : items) {
            if (item instanceof Instruction instruction) {
                if (!instruction.place().equals(last)) {
                    last = instruction.place();
                    finished.add(new Directive.SourceLine(last));
                }
                if (links.label(leave).equals(instruction.operand().symbol())) {
                    finished.add(exit.size() > 1 ? Instruction.to(Mnemonic.JMP, links.label(leave)) : exit.get(0));
                    continue;
                }
            }
            finished.add(item);
        }
        return finished;
    }
}

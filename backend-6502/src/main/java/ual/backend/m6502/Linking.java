package ual.backend.m6502;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.arrange.StackGuards;
import ual.backend.m6502.arrange.StackRoutines;
import ual.backend.m6502.isa.Ca65Syntax;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.backend.m6502.select.Links;
import ual.backend.m6502.select.SelectedRoutine;
import ual.backend.m6502.split.Endings;
import ual.backend.m6502.split.Splitter;
import ual.backend.m6502.support.Computer;
import ual.backend.m6502.support.Computer.Launcher;
import ual.backend.m6502.support.DeepStack;
import ual.backend.m6502.support.Interrupts;
import ual.backend.m6502.support.Startup;
import ual.codegen.Board;
import ual.codegen.assembly.Directive;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.codegen.assembly.Symbol.Boundary;
import ual.codegen.flow.Outlining;
import ual.codegen.link.Image;
import ual.codegen.link.Linker;
import ual.codegen.link.MemoryMap;
import ual.codegen.link.StackNeed;
import ual.ir.Data;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Place;
import ual.ir.Program;

/** Links the finished routines with the support code that they turn out to need. */
final class Linking {
    /** What a heap leaves to recursion, if there is twice as much: over 1,000 levels of 15 bytes. */
    private static final int RECURSION_BYTES = 20 * 1024;
    /** For each byte of a return address: it may be moved to RAM with a count and the address of the way back. */
    private static final int MOVED_PER_BYTE = 3;

    record Code(SelectedRoutine routine, List<Item> items) {}

    /** What the stages have decided. */
    record Plan(
            Splitter splitter,
            StackGuards guards,
            Links links,
            Endings endings,
            StackRoutines large,
            Map<Label, List<Item>> inlineCode,
            Map<Data, Integer> zeroPageData,
            @Nullable Data savedZeroPage) {}

    private final Program program;
    private final Board board;
    private final Computer computer;
    private final MemoryMap map;
    private final Plan plan;
    private final Links links;
    private final List<Code> code;
    private final List<Item> shared;
    private final Label enter = new Label("program.enter");
    private final Label leave;
    private final Set<Symbol> named = new HashSet<>();
    private final List<Data> movable = new ArrayList<>();
    private final FixedData fixed;
    /** For code in ROM that has a caller to go back to: the {@link Interrupts}' three, then the stack pointer. */
    private @Nullable Expression variables;

    private final SortedMap<Integer, Label> wrappers = new TreeMap<>();
    private boolean leavesFromCalls;
    private boolean handlersUseRom;

    Linking(Program program, M6502Target target, Plan plan, List<Code> code, Goal goal) {
        this.program = program;
        board = target.board();
        computer = target.computer();
        map = target.memory();
        this.plan = plan;
        this.code = new ArrayList<>(code);
        links = plan.links();
        leave = links.label(plan.endings().leave());
        this.code.sort(Comparator.comparing(each -> !label(each).equals(label(program.entry()))));
        code.forEach(this::survey);
        Set<Label> standIns = new HashSet<>(plan.inlineCode().keySet());
        standIns.addAll(List.of(
                leave,
                links.label(plan.endings().restart()),
                links.deepen(),
                links.label(plan.large().stash()),
                links.label(plan.large().unstash())));
        shared = goal == Goal.SIZE ? new Subroutines(standIns).outline(this.code) : List.of();
        leavesFromCalls |= plan.guards().areNeeded() || restarts();
        if (map.flash() != null && computer.launcher() != Launcher.RESET) {
            variables = Expression.of(Symbol.of(program.addData("program.state", Data.Section.SCRATCH, 4, 2)));
        }
        fixed = new FixedData(program, target);
        program.data().stream()
                .filter(datum ->
                        datum.fixedAddress() < 0 && !plan.zeroPageData().containsKey(datum))
                .forEach(movable::add);
    }

    private Label label(Function function) {
        return links.label(plan.splitter().signature(function));
    }

    private Label label(Code routine) {
        return links.label(routine.routine().routine().signature());
    }

    private boolean restarts() {
        return named.contains(links.label(plan.endings().restart()));
    }

    private void survey(Code routine) {
        for (Item item : routine.items()) {
            if (item instanceof Instruction instruction && instruction.operand().symbol() instanceof Label label) {
                named.add(label);
                leavesFromCalls |= label.equals(leave) && !label(routine).equals(label(program.entry()));
            } else if (item instanceof Instruction instruction && needsWrapper(instruction)) {
                int address = instruction.operand().offset();
                wrappers.computeIfAbsent(address, key -> new Label("rom." + Integer.toHexString(key)));
                handlersUseRom |= routine.routine().routine().isInterrupting();
            }
        }
    }

    private boolean needsWrapper(Instruction instruction) {
        return !program.handlers().isEmpty()
                && computer.irq().vector() != null
                && (instruction.mnemonic() == Mnemonic.JSR || instruction.mnemonic() == Mnemonic.JMP)
                && instruction.operand().isNumber()
                && !computer.irq().safeCalls().contains(instruction.operand().offset());
    }

    /** A ROM is left in place if the program has no use for the RAM under it. */
    Image link() {
        Computer.Covered covered = computer.covered();
        if (covered == null) {
            return link(null, false);
        }
        boolean needsAll = !fixed.isEmpty() || movable.stream().anyMatch(datum -> datum.section() == Data.Section.HEAP);
        Image image = link(needsAll ? covered : null, false);
        int end = map.ram().start() + image.ramUsed() + (plan.guards().isRecursive() ? RECURSION_BYTES : 0);
        if (!needsAll && end > covered.start()) {
            image = link(covered, false);
        }
        return map.flash() == null && map.origin() + image.bytes().length > covered.start()
                ? link(covered, true)
                : image;
    }

    /** The way out shows the ROM again, so in a long program it comes first, where that does not cover it. */
    private Image link(Computer.@Nullable Covered uncovered, boolean isLong) {
        Linker linker = new Linker(map, new Ca65Syntax(), movable);
        plan.zeroPageData().forEach((datum, address) -> linker.pin(Symbol.of(datum), address));
        fixed.pin(linker);
        StackGuards guards = plan.guards();
        Interrupts interrupts = program.handlers().isEmpty() ? null : interrupts();
        Startup startup = new Startup(
                computer,
                leave,
                leavesFromCalls,
                variables == null ? null : variables.plus(3),
                plan.savedZeroPage(),
                uncovered,
                guards.areNeeded(),
                plan.splitter().squares(),
                interrupts);
        if (computer.launcher() == Launcher.BASIC) {
            linker.addCode(new Label("basic.line"), Startup.header(computer.launcher(), map.origin()));
        } else if (computer.launcher() == Launcher.RESET) {
            addVectors(linker, interrupts);
        }
        linker.addCode(enter, entering(startup, linker, isLong));
        List<Item> exit = startup.exit(restarts() ? enter : null);
        if (isLong) {
            linker.addCode(leave, exit);
        }
        code.forEach(routine -> linker.addCode(label(routine), finish(routine.items(), exit)));
        if (!shared.isEmpty()) {
            linker.addCode(new Label(Outlining.TITLE), finish(shared, exit));
        }
        if (!isLong && exit.size() > 1) {
            linker.addCode(leave, exit);
        }
        if (interrupts != null) {
            linker.addCode(interrupts.entry(), interrupts.dispatch());
            wrappers.forEach((address, label) -> linker.addCode(label, interrupts.wrapper(address, handlersUseRom)));
        }
        if (guards.areNeeded()) {
            addDeepStack(linker, startup);
        }
        for (Code routine : code) {
            if (!routine.routine().tables().isEmpty()) {
                linker.addCode(
                        new Label(label(routine).title() + ".cases"),
                        routine.routine().tables());
            }
        }
        int stackBytes = guards.areNeeded() ? DeepStack.OVERHEAD + MOVED_PER_BYTE * guards.deepestChain() : 0;
        return linker.link(
                new StackNeed(stackBytes, guards.isRecursive() ? RECURSION_BYTES : 0, guards.deepestChain()));
    }

    /** An interrupt that the program does not serve returns at once. */
    private void addVectors(Linker linker, @Nullable Interrupts interrupts) {
        Label ignore = new Label();
        List<Item> items = new ArrayList<>(List.of(ignore, Instruction.of(Mnemonic.RTI)));
        for (Label vector : List.of(ignore, enter, interrupts == null ? ignore : interrupts.entry())) {
            items.add(new Directive.Word(2, 0, Expression.of(vector)));
        }
        linker.addAtEnd(new Label("vectors"), items);
    }

    private Interrupts interrupts() {
        SortedMap<String, Label> handlers = new TreeMap<>();
        program.handlers().forEach((name, handler) -> handlers.put(name, label(handler)));
        handlers.keySet().forEach(board::vectorsOf);
        return new Interrupts(board, computer, handlers, plan.guards().areInHandlers(), variables);
    }

    private List<Item> entering(Startup startup, Linker linker, boolean isLong) {
        List<Startup.Fill> fills = new ArrayList<>(fixed.fills());
        fills.add(new Startup.Fill(Boundary.DATA_IMAGE, Boundary.DATA_START, linker.initialisedBytes()));
        fills.add(new Startup.Fill(null, Boundary.DATA_END, linker.zeroedBytes()));
        List<Item> items = new ArrayList<>(startup.enter(fills, plan.zeroPageData()));
        if (isLong || !fixed.isEmpty()) {
            items.add(Instruction.to(Mnemonic.JMP, label(program.entry())));
        }
        return items;
    }

    private void addDeepStack(Linker linker, Startup startup) {
        Function handler = program.overflowHandler();
        DeepStack stack = new DeepStack(
                computer.zeroPage(),
                links.stackFloor(),
                computer.covered() == null || startup.uncovered() != null
                        ? Expression.of(Boundary.STACK_TOP)
                        : Expression.of(computer.covered().start()),
                plan.guards().areInHandlers(),
                handler == null ? null : label(handler),
                startup.unwind());
        linker.pin(links.stackFloor(), plan.guards().floor());
        linker.addCode(links.deepen(), stack.deepen());
        if (named.contains(links.label(plan.large().stash()))) {
            linker.addCode(links.label(plan.large().stash()), stack.stash());
            linker.addCode(links.label(plan.large().unstash()), stack.unstash());
        }
    }

    /** Adds the source lines, and puts the real thing in place of each call that stood for something else. */
    private List<Item> finish(List<Item> items, List<Item> exit) {
        List<Item> finished = new ArrayList<>();
        Place last = Place.NOWHERE;
        for (Item item : items) {
            if (item instanceof Instruction instruction) {
                if (!instruction.place().equals(last)) {
                    last = instruction.place();
                    finished.add(new Directive.SourceLine(last));
                }
                finished.addAll(resolve(instruction, exit));
            } else {
                finished.add(item);
            }
        }
        return finished;
    }

    private List<Item> resolve(Instruction instruction, List<Item> exit) {
        Symbol target = instruction.operand().symbol();
        if (needsWrapper(instruction)) {
            return List.of(instruction.reaching(
                    instruction.mode(),
                    new Expression(wrappers.get(instruction.operand().offset()), 0)));
        }
        if (leave.equals(target) || links.label(plan.endings().restart()).equals(target)) {
            Instruction jump = Instruction.to(Mnemonic.JMP, leave);
            Instruction choice = Instruction.of(leave.equals(target) ? Mnemonic.CLC : Mnemonic.SEC);
            return exit.size() == 1 ? exit : restarts() ? List.of(choice, jump) : List.of(jump);
        }
        return target instanceof Label label
                ? plan.inlineCode().getOrDefault(label, List.of(instruction))
                : List.of(instruction);
    }
}

package ual.backend.avr.emit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import ual.backend.avr.isa.Core;
import ual.backend.avr.isa.GnuSyntax;
import ual.backend.avr.isa.Jump;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Plain;
import ual.backend.avr.isa.Registers;
import ual.backend.avr.isa.Verbatim;
import ual.codegen.Board;
import ual.codegen.allocate.AllocatedFunction;
import ual.codegen.allocate.Step;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.codegen.flow.Line;
import ual.codegen.flow.Outlining;
import ual.codegen.link.DoesNotFitException;
import ual.codegen.link.Image;
import ual.codegen.link.Linker;
import ual.codegen.link.MemoryMap;
import ual.codegen.link.StackNeed;
import ual.codegen.machine.Location;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.MachineProgram;
import ual.codegen.machine.Source;
import ual.ir.Data;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Place;
import ual.ir.Program;
import ual.ir.Value;

/** Writes and links an allocated program. */
public final class Emitter {
    /** Bit 15 of a reference to a string says that it is in flash, so constants must lie below this. */
    private static final int CONSTANTS_END = 0x8000;

    /** What aligning the data may take. */
    private static final int SPARE_BYTES = 8;

    private final Program program;
    private final MachineProgram code;
    private final List<AllocatedFunction> functions;
    private final Map<MachineFunction, Symbol> symbols;
    private final MemoryMap memory;
    private final Core core;
    private final Goal goal;
    private final boolean isChecked;
    private final StackDepths depths;
    private final Interrupts interrupts;
    private final Expression slots;
    private final Set<Symbol> recursive = new HashSet<>();

    /** Takes the functions with callees first, and the symbol of each. */
    public Emitter(
            Program program,
            MachineProgram code,
            List<AllocatedFunction> functions,
            Map<MachineFunction, Symbol> symbols,
            Board board,
            Core core,
            Goal goal,
            boolean isChecked) {
        this.isChecked = isChecked;
        this.program = program;
        this.code = code;
        this.functions = functions;
        this.symbols = symbols;
        this.core = core;
        this.goal = goal;
        memory = board.memory();
        depths = new StackDepths(functions, core.returnAddressBytes());
        Map<MachineFunction, AllocatedFunction> allocated = new HashMap<>();
        int slotCount = 0;
        for (AllocatedFunction function : functions) {
            allocated.put(function.function(), function);
            if (function.isRecursive()) {
                recursive.add(symbolOf(function.function()));
            }
            slotCount = Math.max(slotCount, function.staticSlots());
        }
        slots = slotCount == 0
                ? Expression.of(0)
                : Expression.of(Symbol.of(program.addData("spills", Data.Section.SCRATCH, slotCount, 1)));
        Map<String, AllocatedFunction> handlers = new TreeMap<>();
        program.handlers()
                .forEach((name, handler) ->
                        handlers.put(name, Objects.requireNonNull(allocated.get(code.function(handler)))));
        interrupts = new Interrupts(handlers, board, core);
    }

    /**
     * Makes the image.
     *
     * @param busiest the data that gain from a register or a page, the busiest first
     * @param values for each function, the bytes of each of its values
     */
    public Image link(List<Data> busiest, Map<MachineFunction, Map<Value, List<Source>>> values) {
        boolean recurses = depths.margin() > 0;
        // Both the main line and a handler may be inside a shared run.
        int inShared = goal == Goal.SIZE
                ? core.returnAddressBytes() * (interrupts.entries().isEmpty() ? 1 : 2)
                : 0;
        int margin = depths.margin() + interrupts.stackBytes(depths);
        int stackBytes = depths.deepest() + margin;
        Residents residents = new Residents(functions, busiest);
        List<Data> data = new ArrayList<>(program.data());
        data.removeIf(residents::holds);
        Linker linker = new Linker(
                memory,
                new GnuSyntax(core),
                Pages.arrange(
                        program,
                        data,
                        busiest,
                        memory.ram(),
                        goal == Goal.SPEED && !recurses
                                ? stackBytes
                                : memory.ram().size()));
        // The stack pointer is the address of the next byte to be pushed.
        Expression floor = Expression.of(Symbol.Boundary.STACK_LIMIT).plus(margin + inShared - 1);
        Surroundings surroundings =
                new Surroundings(floor, new Label("stack_overflow"), new Label("reset"), linker, residents);
        // Callers first, which puts the entry where start-up falls into it.
        MachineFunction entry = code.function(program.entry());
        List<AllocatedFunction> ordered = new ArrayList<>(functions);
        Collections.reverse(ordered);
        ordered.sort(Comparator.comparing(function -> !function.function().equals(entry)));
        residents.note(linker);
        Map<Symbol, List<Line>> routines = new LinkedHashMap<>();
        for (AllocatedFunction function : ordered) {
            Whereabouts.note(function, values.getOrDefault(function.function(), Map.of()), linker);
            Symbol symbol = symbolOf(function.function());
            routines.put(symbol, improve(symbol, write(function, new Routine(surroundings))));
        }
        int dataBytes = data.stream()
                .filter(datum -> datum.section() != Data.Section.ROM)
                .mapToInt(Data::size)
                .sum();
        if (goal == Goal.SIZE
                && dataBytes + stackBytes + inShared + SPARE_BYTES
                        <= memory.ram().size()) {
            routines = outline(routines);
        }
        stackBytes += recurses || routines.size() > ordered.size() ? inShared : 0;
        addStart(surroundings, stackBytes > 0);
        routines.forEach((symbol, lines) -> linker.addCode(symbol, Line.items(lines)));
        for (Interrupts.Entry interrupt : interrupts.entries()) {
            Routine out = new Routine(surroundings);
            Interrupts.write(interrupt, symbolOf(interrupt.handler().function()), new Transfers(slots, out), out);
            linker.addCode(interrupt.label(), Line.items(out.lines()));
        }
        Function handler = program.overflowHandler();
        if (recurses && handler != null) {
            Routine out = new Routine(surroundings);
            out.add(Plain.of(Opcode.CLI));
            StartUp.emptyStack(out);
            out.add(Jump.to(Symbol.of(handler)));
            linker.addCode(surroundings.overflow(), Line.items(out.lines()));
        }
        if (!putsConstantsFirst()) {
            // Flash is made of words, and avr-ld ends an image on one too.
            linker.addConstants(2);
        }
        Image image =
                linker.link(new StackNeed(stackBytes, recurses ? memory.ram().size() * 3 / 8 : 0));
        requireConstantsInReach(image, surroundings.reset());
        return image;
    }

    /** With no other vector, and nothing to jump over, the code starts right at the reset vector. */
    private void addStart(Surroundings surroundings, boolean usesStack) {
        Linker linker = surroundings.linker();
        if (!interrupts.entries().isEmpty() || putsConstantsFirst()) {
            linker.addCode(new Label("vectors"), interrupts.vectorTable(surroundings.reset()));
        }
        if (putsConstantsFirst()) {
            linker.addConstants(2);
        }
        Routine out = new Routine(surroundings);
        StartUp.write(linker, usesStack, goal, out);
        new Transfers(slots, out)
                .transfer(new Step.Transfer(surroundings.residents().initialisation(), Registers.UPPER, Place.NOWHERE));
        linker.addCode(surroundings.reset(), Line.items(improve(surroundings.reset(), out.lines())));
    }

    private List<Line> improve(Symbol symbol, List<Line> lines) {
        return Peepholes.improve(lines, recursive, goal, new Checks(isChecked, symbol));
    }

    /** A routine with assembly or a wait in it may be counting its cycles, and stays as it is. */
    private static Map<Symbol, List<Line>> outline(Map<Symbol, List<Line>> routines) {
        Predicate<List<Line>> isTimed = lines -> lines.stream().anyMatch(line -> line.item() instanceof Verbatim);
        Iterator<Outlining.Outlined> outlined = Outlining.run(
                        routines.values().stream().filter(isTimed.negate()).toList(), new AvrCalls())
                .iterator();
        Map<Symbol, List<Line>> shorter = new LinkedHashMap<>();
        routines.forEach((symbol, lines) -> {
            Outlining.Outlined result =
                    isTimed.test(lines) ? new Outlining.Outlined(lines, List.of()) : outlined.next();
            shorter.put(symbol, result.routine());
            if (!result.subroutines().isEmpty()) {
                shorter.put(new Label(Outlining.TITLE), result.subroutines());
            }
        });
        return shorter;
    }

    private boolean putsConstantsFirst() {
        return core.flashBytes() > CONSTANTS_END;
    }

    private void requireConstantsInReach(Image image, Label reset) {
        List<Image.Part> constants = new ArrayList<>();
        for (Image.Part part : image.parts()) {
            if (part.name().equals(reset.title()) && part.address() > CONSTANTS_END) {
                throw new DoesNotFitException(
                        memory.board() + "'s room for constants",
                        Image.Memory.FLASH,
                        part.address(),
                        CONSTANTS_END,
                        constants);
            }
            constants.add(part);
        }
    }

    private Symbol symbolOf(MachineFunction function) {
        return Objects.requireNonNull(symbols.get(function));
    }

    private List<Line> write(AllocatedFunction function, Routine out) {
        Transfers transfers = new Transfers(slots, out);
        List<Location> kept = function.kept().toList().stream()
                .<Location>map(Location.Register::new)
                .toList();
        transfers.save(kept);
        function.blocks().forEach((block, steps) -> {
            out.add(out.labelOf(block));
            for (Step step : steps) {
                out.setPlace(step.place());
                if (step instanceof Step.Perform perform) {
                    ((Template) perform.operation()).expansion().expand(perform, out);
                } else if (step instanceof Step.Transfer transfer) {
                    transfers.transfer(transfer);
                } else if (step instanceof Step.Save save) {
                    transfers.save(save.locations());
                } else if (step instanceof Step.Restore restore) {
                    transfers.restore(restore.locations());
                } else if (step instanceof Step.Call call) {
                    out.add(new Jump(symbolOf(call.callee()), !depths.isJumpedTo(call.callee())));
                } else {
                    transfers.restore(kept);
                    out.add(Plain.of(Opcode.RET));
                }
            }
        });
        return out.lines();
    }
}

package ual.backend.avr.emit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import ual.backend.avr.isa.GnuSyntax;
import ual.backend.avr.isa.Jump;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Plain;
import ual.backend.avr.isa.Registers;
import ual.codegen.allocate.AllocatedFunction;
import ual.codegen.allocate.Step;
import ual.codegen.assembly.Directive;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.codegen.link.Image;
import ual.codegen.link.Linker;
import ual.codegen.link.MemoryMap;
import ual.codegen.link.StackNeed;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.MachineProgram;
import ual.ir.Data;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Place;
import ual.ir.Program;

/** Writes and links an allocated program. */
public final class Emitter {
    /** The most that the call stack takes from a heap. */
    private static final int RECURSION_BYTES = 768;

    private final Program program;
    private final List<AllocatedFunction> functions;
    private final Map<MachineFunction, Symbol> symbols;
    private final Goal goal;
    private final StackDepths depths;
    private final Residents residents;
    private final Expression slots;
    private final Linker linker;
    private final Label overflow = new Label("stack_overflow");

    /**
     * Places the data.
     *
     * @param functions with callees first
     * @param variables the data that gain from a register or a page, the busiest first
     */
    public Emitter(Program program, List<AllocatedFunction> functions, Map<MachineFunction, Symbol> symbols, List<Data> variables, MemoryMap memory, Goal goal) {
        this.program = program;
        this.functions = functions;
        this.symbols = symbols;
        this.goal = goal;
        depths = new StackDepths(functions);
        residents = new Residents(functions, variables);
        int slotCount = 0;
        for (AllocatedFunction function : functions) {
            slotCount = Math.max(slotCount, function.staticSlots());
        }
        slots = slotCount == 0 ? Expression.of(0) : Expression.of(Symbol.of(program.addData("spills", Data.Section.SCRATCH, slotCount, 1)));
        List<Data> data = new ArrayList<>(program.data());
        data.removeIf(residents::holds);
        // Only RAM that neither a heap nor recursion could use may go to padding.
        long spare = goal == Goal.SPEED && depths.margin() == 0 ? memory.ram().size() - depths.deepest() : 0;
        for (Data datum : data) {
            spare = datum.section() == Data.Section.HEAP ? 0 : spare - (datum.section() == Data.Section.ROM ? 0 : datum.size() + datum.alignment());
        }
        linker = new Linker(memory, new GnuSyntax(), Pages.arrange(program, data, variables, memory.ram().start(), (int) Math.max(0, spare / 2)));
    }

    public Image link(MachineProgram code) {
        MachineFunction entry = code.function(program.entry());
        int stackBytes = depths.depthOf(entry) + depths.margin();
        Assembly start = newAssembly();
        StartUp.write(linker, stackBytes > 0, goal, start);
        new Transfers(slots, start).transfer(new Step.Transfer(residents.initialisation(), Registers.UPPER, Place.NOWHERE));
        linker.addCode(new Label("reset"), items(Peepholes.improve(start.lines(), goal)));
        // Callers first, which puts the entry where start-up falls into it.
        List<AllocatedFunction> ordered = new ArrayList<>(functions);
        Collections.reverse(ordered);
        ordered.sort(Comparator.comparing(function -> !function.function().equals(entry)));
        for (AllocatedFunction function : ordered) {
            linker.addCode(symbolOf(function.function()), items(Peepholes.improve(write(function).lines(), goal)));
        }
        Function handler = program.overflowHandler();
        if (depths.margin() > 0 && handler != null) {
            Assembly out = newAssembly();
            out.add(Plain.of(Opcode.CLI));
            StartUp.emptyStack(out);
            out.add(Jump.to(Symbol.of(handler)));
            linker.addCode(overflow, items(out.lines()));
            stackBytes = Math.max(stackBytes, depths.depthOf(code.function(handler)));
        }
        return linker.link(new StackNeed(stackBytes, depths.margin() > 0 ? RECURSION_BYTES : 0));
    }

    private Assembly newAssembly() {
        // The stack pointer is the address of the next byte to be pushed.
        return new Assembly(Expression.of(Symbol.Boundary.STACK_LIMIT).plus(depths.margin() - 1), overflow, linker, residents);
    }

    private Symbol symbolOf(MachineFunction function) {
        return Objects.requireNonNull(symbols.get(function));
    }

    private Assembly write(AllocatedFunction function) {
        Assembly out = newAssembly();
        Transfers transfers = new Transfers(slots, out);
        function.blocks().forEach((block, steps) -> {
            out.add(out.labelOf(block));
            for (int i = 0; i < steps.size(); i++) {
                Step step = steps.get(i);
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
                    boolean isLast = i + 1 < steps.size() && steps.get(i + 1) instanceof Step.Return && !depths.isRecursive(call.callee());
                    out.add(new Jump(symbolOf(call.callee()), !isLast && !depths.isJumpedTo(call.callee())));
                } else {
                    out.add(Plain.of(Opcode.RET));
                }
            }
        });
        return out;
    }

    private static List<Item> items(List<Line> lines) {
        List<Item> items = new ArrayList<>();
        Place place = Place.NOWHERE;
        for (Line line : lines) {
            if (!(line.item() instanceof Label) && !line.place().equals(place)) {
                place = line.place();
                items.add(new Directive.SourceLine(place));
            }
            items.add(line.item());
        }
        return items;
    }
}

package ual.backend.armthumb.select;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import ual.backend.armthumb.instruction.Constants;
import ual.backend.armthumb.instruction.Form;
import ual.backend.armthumb.instruction.Plain;
import ual.codegen.machine.Immediate;
import ual.codegen.machine.MachineBlock;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.MachineInstruction;
import ual.codegen.machine.MachineOperand;
import ual.codegen.machine.MachineProgram;
import ual.codegen.machine.RegisterSet;
import ual.codegen.machine.Source;
import ual.codegen.machine.Virtual;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Goal;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Place;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;

/**
 * Appends to a function's machine blocks, and knows which virtual register holds each value and constant.
 *
 * <p>A constant that a loop needs in a register is loaded before the loop; any other serves the blocks that its first
 * use dominates, up to the next call. Neither costs anything where registers are short, since the allocator then loads
 * the constant at each use.
 */
final class Emitter {
    static final RegisterSet LOW = RegisterSet.range(0, 7);
    static final RegisterSet ANY = RegisterSet.range(0, 12);

    private static final int MOST_SHARED = 16;

    /** For each loop. More could never all have registers, and each one interferes with everything in the loop. */
    private static final int MOST_HOISTED = 16;

    private record Hoisted(Loops.Loop loop, Constant constant) {}

    private record Held(Constant constant, Virtual register) {}

    private final MachineProgram program;
    private final MachineFunction function;
    private final FlowGraph graph;
    private final Loops loops;
    private final RamLayout ram;
    private final Goal goal;
    private final Map<Value, Virtual> registers = new LinkedHashMap<>();
    private final Map<Hoisted, Virtual> hoisted = new HashMap<>();
    private final Map<Loops.Loop, Integer> hoistedCounts = new HashMap<>();
    private final Map<Block, List<Held>> heldAtEnd = new HashMap<>();
    private final Map<Block, Integer> exitStarts = new HashMap<>();
    private List<Held> held = new ArrayList<>();
    private Block block;
    private Place place = Place.NOWHERE;

    Emitter(MachineProgram program, MachineFunction function, FlowGraph graph, Loops loops, RamLayout ram, Goal goal) {
        this.program = program;
        this.function = function;
        this.graph = graph;
        this.loops = loops;
        this.ram = ram;
        this.goal = goal;
        block = graph.blocks().get(0);
    }

    /** Blocks come after their dominators. */
    void begin(Block next) {
        block = next;
        held = new ArrayList<>();
        Block above = graph.immediateDominator(next);
        if (Objects.equals(loops.around(above), loops.around(next)) && !isCold()) {
            held.addAll(heldAtEnd.getOrDefault(above, List.of()));
        }
        heldAtEnd.put(next, held);
    }

    /** What follows in this block is its way out, which nothing may be put into. */
    void beginExit() {
        exitStarts.put(block, current().instructions().size());
    }

    private MachineBlock current() {
        return program.block(block);
    }

    private boolean isCold() {
        return block.terminator().op() == Op.UNREACHABLE && current().frequency() < 1;
    }

    void setPlace(Place place) {
        this.place = place;
    }

    Place place() {
        return place;
    }

    /** Whether a constant that is needed in a register will be there already, if registers allow. */
    boolean hoistsConstants() {
        return goal == Goal.SPEED && loops.around(block) != null;
    }

    Virtual fresh() {
        return function.newRegister();
    }

    Map<Value, Virtual> registers() {
        return registers;
    }

    Virtual register(Value value) {
        return registers.computeIfAbsent(value, key -> fresh());
    }

    /** For a move, which loads a constant straight into its target. */
    Source source(Operand operand) {
        return operand instanceof Constant constant
                ? new Immediate(ram.resolve(constant), 0)
                : register((Value) operand);
    }

    /** For an instruction that reads a register. */
    Virtual inRegister(Operand operand) {
        if (operand instanceof Value value) {
            return register(value);
        }
        Constant constant = ram.resolve((Constant) operand);
        Loops.Loop loop = loops.around(block);
        if (loop != null && (hoistsConstants() || !isByte(constant))) {
            Hoisted wanted = new Hoisted(loop, constant);
            if (hoisted.containsKey(wanted) || hoistedCounts.merge(loop, 1, Integer::sum) <= MOST_HOISTED) {
                return hoisted.computeIfAbsent(wanted, this::loadBeforeLoop);
            }
        }
        for (Held each : held) {
            if (each.constant().equals(constant)) {
                return each.register();
            }
        }
        Virtual register = fresh();
        move(register, new Immediate(constant, 0));
        if (held.size() == MOST_SHARED) {
            held.remove(0);
        }
        held.add(new Held(constant, register));
        return register;
    }

    private static boolean isByte(Constant constant) {
        return constant instanceof Constant.Int number && Constants.isByte(number.value());
    }

    private Virtual loadBeforeLoop(Hoisted wanted) {
        Block before = graph.immediateDominator(wanted.loop().header());
        Virtual register = fresh();
        int position = exitStarts.merge(before, 1, Integer::sum) - 1;
        Source constant = new Immediate(wanted.constant(), 0);
        program.block(before)
                .instructions()
                .add(position, new MachineInstruction.Move(List.of(register), List.of(constant), Place.NOWHERE));
        return register;
    }

    void add(MachineInstruction instruction) {
        if (instruction instanceof MachineInstruction.Call) {
            held.clear();
        }
        current().instructions().add(instruction);
    }

    void move(Virtual target, Source source) {
        current().move(target, source, place);
    }

    void perform(Selected operation, MachineOperand... operands) {
        current().perform(operation, place, operands);
    }

    void compute(List<Plain> code, MachineOperand... operands) {
        perform(new Selected.Template(code, false), operands);
    }

    MachineOperand read(Operand operand) {
        return read(inRegister(operand));
    }

    /** Reads a copy of the operand in one particular register. */
    MachineOperand readIn(int register, Operand operand) {
        Virtual copy = fresh();
        move(copy, source(operand));
        return MachineOperand.read(copy, RegisterSet.of(register));
    }

    /** Tells the allocator that the register changes, so that it is no longer taken for a copy of another. */
    void claim(Virtual register) {
        perform(new Selected.Template(List.of(), true), modify(register));
    }

    static MachineOperand read(Virtual register) {
        return MachineOperand.read(register, LOW);
    }

    static MachineOperand write(Virtual register) {
        return MachineOperand.write(register, LOW);
    }

    static MachineOperand modify(Virtual register) {
        return MachineOperand.modify(register, LOW);
    }

    /** An instruction of the shape {@code target, source} or {@code target, source, #number}. */
    Virtual unary(Form form, Virtual target, Virtual source, int number) {
        compute(List.of(Plain.immediate(form, 0, 1, number)), write(target), read(source));
        return target;
    }

    /** An instruction of the shape {@code target, left, right}. */
    Virtual binary(Form form, Virtual target, Virtual left, Virtual right) {
        compute(List.of(Plain.of(form, 0, 1, 2)), write(target), read(left), read(right));
        return target;
    }

    /** An instruction that overwrites its left operand, which is first copied to the target. */
    void inPlace(Form form, Virtual target, Source left, Virtual right) {
        move(target, left);
        compute(List.of(Plain.of(form, 0, 1)), modify(target), read(right));
    }

    /** Shifts by a constant, which may be 0. */
    Virtual shift(Form form, Virtual target, Virtual source, int count) {
        if (count == 0) {
            move(target, source);
            return target;
        }
        return unary(form, target, source, count);
    }
}

package ual.backend.armthumb.select;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.backend.armthumb.instruction.Core;
import ual.backend.armthumb.instruction.Form;
import ual.backend.armthumb.instruction.Plain;
import ual.backend.armthumb.select.Selected.Divide;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.MachineInstruction;
import ual.codegen.machine.MachineOperand;
import ual.codegen.machine.MachineProgram;
import ual.codegen.machine.RegisterSet;
import ual.codegen.machine.Source;
import ual.codegen.machine.Virtual;
import ual.ir.Access;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;

/** Selects the instructions of one function. Every value is a whole word, so nothing is extended unless the IR asks. */
public final class Selector {
    private final MachineProgram program;
    private final Goal goal;
    private final Core core;
    private final Natives natives;
    private final Emitter out;
    private final Arithmetics arithmetics;
    private final Comparisons comparisons;
    private final Set<List<Operand>> quotientsWanted = new HashSet<>();
    private final Map<List<Operand>, Division> divisions = new HashMap<>();

    private record Division(Virtual quotient, Virtual remainder) {}

    private Selector(MachineProgram program, Goal goal, Core core, Emitter out, Uses uses) {
        this.core = core;
        natives = new Natives(out, core);
        this.program = program;
        this.goal = goal;
        this.out = out;
        arithmetics = new Arithmetics(out, uses);
        comparisons = new Comparisons(out, uses, arithmetics);
    }

    /** A program on virtual registers, and the register of each value of each function. */
    public record Selection(MachineProgram program, Map<MachineFunction, Map<Value, Virtual>> registers) {}

    /** Changes the program's functions on the way, but not what they do. */
    public static Selection select(Program source, Goal goal, Core core, RamLayout ram) {
        MachineProgram program = new MachineProgram(source, goal);
        Map<MachineFunction, Map<Value, Virtual>> registers = new HashMap<>();
        for (Function function : program.calls().bottomUp()) {
            FlowGraph graph = new FlowGraph(function);
            Loops loops = new Loops(graph);
            ConstantDivision.run(function, goal == Goal.SPEED && !core.has(Form.UDIV));
            AddressModes.run(function, graph, loops, ram);
            Emitter out = new Emitter(program, program.function(function), graph, loops, ram, goal);
            program.function(function).parameters().addAll(registers(out, function.parameters()));
            Selector selector = new Selector(program, goal, core, out, new Uses(graph));
            graph.blocks().forEach(selector::select);
            registers.put(program.function(function), out.registers());
        }
        return new Selection(program, registers);
    }

    private void select(Block block) {
        out.begin(block);
        quotientsWanted.clear();
        divisions.clear();
        for (Instruction instruction : block.instructions()) {
            if (instruction.op() == Op.DIV) {
                quotientsWanted.add(instruction.operands());
            }
        }
        for (Instruction instruction : block.instructions()) {
            out.setPlace(instruction.place());
            if (instruction.op().effect() == Op.Effect.ENDS_BLOCK) {
                out.beginExit();
            }
            select(instruction);
        }
    }

    private void select(Instruction instruction) {
        switch (instruction.op()) {
            case DIV, MOD -> divide(instruction);
            case EQ, NE, LT, LE, ULT, ULE -> comparisons.flag(instruction);
            case LOAD, STORE -> access(instruction);
            case CALL ->
                out.add(new MachineInstruction.Call(
                        program.function((Function) instruction.attribute()),
                        sources(instruction.operands()),
                        registers(out, instruction.results()),
                        out.place()));
            case NATIVE -> natives.select(instruction);
            case JUMP -> pass(instruction.edges().get(0));
            case BRANCH -> comparisons.branch(instruction);
            case SWITCH -> dispatch(instruction.operand(0));
            case RETURN -> out.add(new MachineInstruction.Return(sources(instruction.operands()), out.place()));
            case UNREACHABLE -> {}
            default -> arithmetics.select(instruction);
        }
    }

    private List<Source> sources(List<Operand> operands) {
        List<Source> sources = new ArrayList<>();
        operands.forEach(operand -> sources.add(out.source(operand)));
        return sources;
    }

    private static List<Virtual> registers(Emitter out, List<Value> values) {
        List<Virtual> registers = new ArrayList<>();
        values.forEach(value -> registers.add(out.register(value)));
        return registers;
    }

    private void pass(Edge edge) {
        if (!edge.arguments().isEmpty()) {
            List<Virtual> parameters = registers(out, edge.target().parameters());
            out.add(new MachineInstruction.Move(parameters, sources(edge.arguments()), out.place()));
        }
    }

    private void dispatch(Operand index) {
        // What branches may write no operand, so the writing that the jump will do is announced before it.
        Virtual copy = out.fresh();
        out.move(copy, out.source(index));
        out.claim(copy);
        out.perform(new Selected.Dispatch(), Emitter.read(copy));
    }

    /** One call gives both results, so a block makes it once for each pair of operands. */
    private void divide(Instruction instruction) {
        Division division = divisions.computeIfAbsent(
                instruction.operands(), core.has(Form.UDIV) ? this::divideInPlace : this::callDivision);
        Virtual result = instruction.op() == Op.DIV ? division.quotient() : division.remainder();
        out.move(out.register(instruction.result()), result);
    }

    /** The allocator drops the remainder if nothing needs it. */
    private Division divideInPlace(List<Operand> operands) {
        Virtual dividend = out.inRegister(operands.get(0));
        Virtual divisor = out.inRegister(operands.get(1));
        Virtual quotient = out.fresh();
        Virtual product = out.fresh();
        out.compute(
                List.of(Plain.of(Form.SDIV, 0, 1, 2)),
                MachineOperand.write(quotient, Emitter.ANY),
                MachineOperand.read(dividend, Emitter.ANY),
                MachineOperand.read(divisor, Emitter.ANY));
        out.inPlace(Form.MULS, product, quotient, divisor);
        return new Division(quotient, out.binary(Form.SUBS, out.fresh(), dividend, product));
    }

    private Division callDivision(List<Operand> operands) {
        Range dividend = Uses.rangeOf(operands.get(0));
        boolean isSigned = dividend.min() < 0 || Uses.rangeOf(operands.get(1)).min() < 0;
        boolean needsQuotient = quotientsWanted.contains(operands);
        long greatest = Math.max(Math.abs((long) dividend.min()), Math.abs((long) dividend.max()));
        Division results = new Division(out.fresh(), out.fresh());
        Division fixed = new Division(out.fresh(), out.fresh());
        List<MachineOperand> registers = new ArrayList<>();
        registers.add(out.readIn(Divide.DIVIDEND, operands.get(0)));
        registers.add(out.readIn(Divide.DIVISOR, operands.get(1)));
        registers.add(MachineOperand.write(fixed.remainder(), RegisterSet.of(Divide.REMAINDER)));
        RegisterSet clobbers = RegisterSet.of(Divide.SCRATCH);
        if (needsQuotient) {
            registers.add(MachineOperand.write(fixed.quotient(), RegisterSet.of(Divide.QUOTIENT)));
        } else if (goal != Goal.SPEED) {
            clobbers = clobbers.with(Divide.QUOTIENT);
        }
        Divide divide = new Divide(isSigned, needsQuotient, 64 - Long.numberOfLeadingZeros(greatest));
        out.add(new MachineInstruction.Perform(divide, registers, clobbers, out.place()));
        out.move(results.remainder(), fixed.remainder());
        if (needsQuotient) {
            out.move(results.quotient(), fixed.quotient());
        }
        return results;
    }

    /** {@link AddressModes} has left either an index or an offset that fits. */
    private void access(Instruction instruction) {
        Access access = (Access) instruction.attribute();
        boolean isLoad = instruction.op() == Op.LOAD;
        Type type = access.type();
        boolean extendsSign =
                isLoad && type.isSigned() && type.bytes() < 4 && access.range().min() < 0;
        Operand index = instruction.operand(1);
        List<MachineOperand> operands = new ArrayList<>();
        operands.add(isLoad ? Emitter.write(out.register(instruction.result())) : out.read(instruction.operand(2)));
        operands.add(out.read(instruction.operand(0)));
        Plain plain;
        if (index.equals(Constant.ZERO) && !extendsSign) {
            plain = Plain.immediate(offsetForm(isLoad, type.bytes()), 0, 1, access.offset());
        } else {
            operands.add(out.read(index.equals(Constant.ZERO) ? Constant.of(access.offset()) : index));
            plain = Plain.of(indexedForm(isLoad, extendsSign, type.bytes()), 0, 1, 2);
        }
        Selected template = new Selected.Template(List.of(plain), !instruction.isRemovable());
        out.perform(template, operands.toArray(new MachineOperand[0]));
    }

    private static Form offsetForm(boolean isLoad, int width) {
        return switch (width) {
            case 1 -> isLoad ? Form.LDRB_OFFSET : Form.STRB_OFFSET;
            case 2 -> isLoad ? Form.LDRH_OFFSET : Form.STRH_OFFSET;
            default -> isLoad ? Form.LDR_OFFSET : Form.STR_OFFSET;
        };
    }

    private static Form indexedForm(boolean isLoad, boolean extendsSign, int width) {
        return switch (width) {
            case 1 -> extendsSign ? Form.LDRSB : isLoad ? Form.LDRB : Form.STRB;
            case 2 -> extendsSign ? Form.LDRSH : isLoad ? Form.LDRH : Form.STRH;
            default -> isLoad ? Form.LDR : Form.STR;
        };
    }
}

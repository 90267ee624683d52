package ual.backend.avr.select;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import ual.backend.avr.emit.Expansion;
import ual.backend.avr.emit.Routine;
import ual.backend.avr.emit.Template;
import ual.backend.avr.isa.Core;
import ual.backend.avr.isa.Jump;
import ual.backend.avr.isa.JumpTable;
import ual.backend.avr.isa.Registers;
import ual.codegen.allocate.Step;
import ual.codegen.assembly.Symbol;
import ual.codegen.machine.MachineBlock;
import ual.codegen.machine.MachineOperand;
import ual.codegen.machine.MachineProgram;
import ual.codegen.machine.RegisterSet;
import ual.codegen.machine.Source;
import ual.codegen.machine.Virtual;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;

/** Selects the instructions of one function, its blocks in reverse postorder. */
final class Selector {
    private final Function function;
    private final MachineProgram program;
    private final Core core;
    private final Goal goal;
    private final FlowGraph graph;
    private final Loops loops;
    private final Uses uses;
    private final Bytes code;
    private final Values values;
    private final Computations computations;
    private final Comparisons comparisons;
    private final Accesses accesses;
    private final Map<Block, List<Virtual>> parameters = new HashMap<>();

    Selector(Function function, MachineProgram program, Helpers helpers, Core core, Goal goal) {
        this.core = core;
        this.function = function;
        this.program = program;
        this.goal = goal;
        graph = new FlowGraph(function);
        loops = new Loops(graph);
        uses = new Uses(graph, loops);
        code = new Bytes(program.function(function));
        values = new Values(code);
        computations = new Computations(code, values, uses, helpers, core, goal);
        comparisons = new Comparisons(code, values);
        accesses = new Accesses(code, values, uses, graph);
    }

    /** Gives the bytes of each value. */
    Map<Value, List<Source>> run(boolean checksStack) {
        for (Block block : graph.blocks()) {
            List<Virtual> registers = new ArrayList<>();
            for (Value parameter : block.parameters()) {
                List<Virtual> bytes = code.fresh(parameter.type().bytes());
                values.define(parameter, bytes);
                registers.addAll(bytes);
            }
            parameters.put(block, registers);
        }
        program.function(function).parameters().addAll(parametersOf(function.entry()));
        Set<Block> checked = new HashSet<>();
        for (Block block : graph.blocks()) {
            enter(block);
            boolean isChecked = !checksStack || checked.contains(graph.immediateDominator(block));
            for (Instruction instruction : block.instructions()) {
                code.setPlace(instruction.place());
                Function callee = instruction.callee();
                if (!isChecked && callee != null && program.calls().areInOneCycle(function, callee)) {
                    Natives.checkStack(code, goal);
                    isChecked = true;
                }
                select(instruction, block);
            }
            if (isChecked) {
                checked.add(block);
            }
        }
        return values.all();
    }

    private void enter(Block block) {
        Loops.Loop loop = goal == Goal.SPEED ? loops.around(block) : null;
        code.moveTo(program.block(block), loop == null ? null : program.block(graph.immediateDominator(loop.header())));
        computations.enter(
                block, loop == null && program.calls().callsTo(function).isEmpty());
        accesses.enter(block);
    }

    private List<Virtual> parametersOf(Block block) {
        return Objects.requireNonNull(parameters.get(block));
    }

    private void select(Instruction instruction, Block block) {
        switch (instruction.op()) {
            case LOAD -> values.define(instruction.result(), accesses.load(instruction));
            case STORE -> accesses.store(instruction);
            case CALL -> call(instruction);
            case NATIVE -> {
                if (instruction.attribute() instanceof Attribute.Name name) {
                    Natives.select(name.text(), instruction, code, values);
                } else {
                    InlineAssembly.select(instruction, core, code, values);
                }
            }
            case JUMP -> jump(instruction.edges().get(0));
            case BRANCH -> branch(instruction, block);
            case SWITCH -> dispatch(instruction);
            case RETURN -> code.leave(flatten(instruction.operands(), function.resultTypes()));
            case UNREACHABLE -> {}
            case EQ, NE, LT, LE, ULT, ULE -> {
                if (!decidesBranch(instruction, block)) {
                    values.define(
                            instruction.result(),
                            Bytes.padded(List.of(comparisons.flag(compare(instruction))), 4, Bytes.ZERO));
                }
            }
            default -> {
                // A load or store may have stepped its pointer already.
                if (!values.isDefined(instruction.result())) {
                    values.define(instruction.result(), computations.compute(instruction));
                }
            }
        }
    }

    private boolean decidesBranch(Instruction comparison, Block block) {
        return block.terminator().op() == Op.BRANCH
                && uses.of(comparison.result()).equals(List.of(block.terminator()))
                && uses.blockOf(comparison).equals(block);
    }

    private Comparisons.Test compare(Instruction comparison) {
        return comparisons.compare(comparison.op(), comparison.operand(0), comparison.operand(1));
    }

    private void branch(Instruction branch, Block block) {
        Instruction definition = branch.operand(0) instanceof Value value ? value.definition() : null;
        Comparisons.Test test = definition != null && definition.op().isComparison() && decidesBranch(definition, block)
                ? compare(definition)
                : comparisons.compare(Op.NE, branch.operand(0), Constant.ZERO);
        comparisons.branch(
                test,
                program.block(branch.edges().get(0).target()),
                program.block(branch.edges().get(1).target()));
    }

    private void jump(Edge edge) {
        code.move(
                parametersOf(edge.target()),
                flatten(edge.arguments(), typesOf(edge.target().parameters())));
        MachineBlock target = program.block(edge.target());
        code.perform(Template.effect((step, out) -> out.add(Jump.to(out.labelOf(target)))));
    }

    private record Dispatch(List<MachineBlock> targets, int stackBytes) implements Expansion {
        @Override
        public void expand(Step.Perform step, Routine out) {
            List<Symbol> labels = new ArrayList<>();
            targets.forEach(target -> labels.add(out.labelOf(target)));
            out.add(new JumpTable(labels));
        }
    }

    private void dispatch(Instruction choice) {
        List<Source> index = values.of(choice.operand(0), 2);
        List<MachineBlock> targets = new ArrayList<>();
        choice.edges().forEach(edge -> targets.add(program.block(edge.target())));
        Expansion expansion = new Dispatch(targets, core.returnAddressBytes() > 2 ? core.returnAddressBytes() : 0);
        MachineOperand operand =
                MachineOperand.pair(MachineOperand.Role.READ, index.get(0), index.get(1), Registers.ONLY_Z);
        code.performDestroying(Template.effect(expansion), operand, RegisterSet.range(Registers.Z, Registers.Z + 1));
    }

    private void call(Instruction call) {
        Function callee = Objects.requireNonNull(call.callee());
        int resultBytes = 0;
        for (Type type : callee.resultTypes()) {
            resultBytes += type.bytes();
        }
        List<Virtual> results = code.call(
                program.function(callee), flatten(call.operands(), typesOf(callee.parameters())), resultBytes);
        int start = 0;
        for (int i = 0; i < call.results().size(); i++) {
            Type type = callee.resultTypes().get(i);
            List<Virtual> bytes = results.subList(start, start + type.bytes());
            int size = call.results().get(i).type().bytes();
            boolean needsSign = size > type.bytes() && type.isSigned();
            values.define(
                    call.results().get(i),
                    Bytes.padded(bytes, size, needsSign ? code.sign(bytes.get(type.bytes() - 1)) : Bytes.ZERO));
            start += type.bytes();
        }
        accesses.forgetPointers();
    }

    private List<Source> flatten(List<Operand> operands, List<Type> types) {
        List<Source> bytes = new ArrayList<>();
        for (int i = 0; i < operands.size(); i++) {
            bytes.addAll(values.of(operands.get(i), types.get(i).bytes()));
        }
        return bytes;
    }

    private static List<Type> typesOf(List<Value> values) {
        List<Type> types = new ArrayList<>(values.size());
        values.forEach(value -> types.add(value.type()));
        return types;
    }
}

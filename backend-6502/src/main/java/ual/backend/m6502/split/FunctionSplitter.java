package ual.backend.m6502.split;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.Condition;
import ual.backend.m6502.bytes.Memory;
import ual.backend.m6502.bytes.Routine;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Step.Kind;
import ual.ir.Access;
import ual.ir.Block;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Operand;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;

/** Splits one function. It works in dominator order, and lays the blocks out in the function's order. */
final class FunctionSplitter {
    private final Splitter program;
    private final Function function;
    private final Routine routine;
    private final ByteBuilder out;
    private final FlowGraph graph;
    private final Loops loops;
    private final Values values;
    private final Sections sections;
    private final Comparisons comparisons;
    private final Arithmetic arithmetic;
    private final Map<Block, ByteBlock> starts = new HashMap<>();
    private final Map<Block, ByteBlock> preheaders = new HashMap<>();
    private final Map<Loops.Loop, ByteBlock.Loop> byteLoops = new HashMap<>();

    FunctionSplitter(Splitter program, Function function) {
        this.program = program;
        this.function = function;
        sections = new Sections(function, program.isRecursive(function), program.isInterrupting(function));
        routine = new Routine(program.signature(function));
        out = new ByteBuilder(routine, program.addresses());
        graph = new FlowGraph(function);
        loops = new Loops(graph);
        values = new Values(out, graph, loops);
        comparisons = new Comparisons(out, values, program.favoursSpeed());
        arithmetic = new Arithmetic(out, values, comparisons, program.helpers(function));
    }

    Routine split() {
        for (Block block : graph.blocks()) {
            outline(block);
        }
        List<Source> parameters = out.enter(countBytes(function.parameters()));
        out.jump(start(function.entry()), parameters);
        List<ByteBlock> laidOut = new ArrayList<>(routine.blocks());
        Map<Block, List<ByteBlock>> pieces = new HashMap<>();
        for (Block block : graph.blocks()) {
            routine.blocks().clear();
            split(block);
            pieces.put(block, new ArrayList<>(routine.blocks()));
        }
        for (Block block : function.blocks()) {
            laidOut.addAll(pieces.getOrDefault(block, List.of()));
        }
        routine.blocks().clear();
        routine.blocks().addAll(laidOut);
        return routine;
    }

    private static int countBytes(List<Value> parameters) {
        int count = 0;
        for (Value parameter : parameters) {
            count += Values.varyingBytes(parameter);
        }
        return count;
    }

    private void outline(Block block) {
        ByteBlock start = new ByteBlock();
        starts.put(block, start);
        start.setFrequency(program.frequency(block));
        Loops.Loop loop = loops.around(block);
        if (loop != null && loop.header().equals(block)) {
            ByteBlock preheader = new ByteBlock();
            preheader.setLoop(byteLoop(loop.parent()));
            preheader.setFrequency(start.frequency() / 8);
            preheaders.put(block, preheader);
            byteLoops.put(loop, new ByteBlock.Loop(start, preheader, preheader.loop()));
        }
        start.setLoop(byteLoop(loop));
    }

    private ByteBlock.@Nullable Loop byteLoop(Loops.@Nullable Loop loop) {
        return loop == null ? null : byteLoops.get(loop);
    }

    private ByteBlock start(Block block) {
        return Objects.requireNonNull(starts.get(block));
    }

    private ByteBlock target(Block from, Edge edge) {
        ByteBlock preheader = preheaders.get(edge.target());
        return preheader == null || graph.dominates(edge.target(), from) ? start(edge.target()) : preheader;
    }

    private void split(Block block) {
        values.enter(block);
        int count = countBytes(block.parameters());
        ByteBlock preheader = preheaders.get(block);
        if (preheader != null) {
            out.begin(preheader);
            out.jump(start(block), out.addParameters(preheader, count));
        }
        out.begin(start(block));
        List<Source> cells = out.addParameters(start(block), count);
        int next = 0;
        for (Value parameter : block.parameters()) {
            values.define(parameter, cells.subList(next, count));
            next += Values.varyingBytes(parameter);
        }
        for (Instruction instruction : block.instructions()) {
            out.setPlace(instruction.place());
            if (instruction.op().isArithmetic()) {
                values.define(instruction.result(), arithmetic.compute(instruction, program.urgency(function, block)));
            } else {
                perform(instruction, block);
            }
            values.advance();
        }
    }

    private void perform(Instruction instruction, Block block) {
        switch (instruction.op()) {
            case LOAD -> load(instruction);
            case STORE -> {
                int width = ((Access) instruction.attribute()).type().bytes();
                List<Source> bytes = values.bytes(instruction.operand(2), width);
                List<Memory> places = Addressing.locate(out, values, instruction, width);
                for (int i = 0; i < width; i++) {
                    out.store(places.get(i), bytes.get(i));
                }
            }
            case CALL -> call(instruction);
            case NATIVE -> Natives.split(out, values, instruction, program.endings(), sections.formOf(instruction));
            case JUMP -> {
                Edge edge = instruction.edges().get(0);
                out.jump(
                        target(block, edge),
                        arguments(edge.arguments(), edge.target().parameters()));
            }
            case BRANCH -> branch(instruction, block);
            case SWITCH -> dispatch(instruction, block);
            case RETURN -> {
                List<Source> results = new ArrayList<>();
                for (int i = 0; i < instruction.operands().size(); i++) {
                    results.addAll(values.bytes(
                            instruction.operand(i),
                            function.resultTypes().get(i).bytes()));
                }
                out.giveBack(results);
            }
            case UNREACHABLE -> {}
            default -> throw new IllegalArgumentException(instruction.op() + " is not a machine instruction");
        }
    }

    private void load(Instruction instruction) {
        Access access = (Access) instruction.attribute();
        Type type = access.type();
        int count = Values.varyingBytes(instruction.result());
        int width = access.space() == Access.Space.VOLATILE ? type.bytes() : Math.min(count, type.bytes());
        List<Source> bytes = new ArrayList<>();
        for (Memory place : Addressing.locate(out, values, instruction, width)) {
            bytes.add(out.copy(place));
        }
        Source filler = type.isSigned() && count > width ? values.sign(ByteBuilder.top(bytes)) : Source.Literal.ZERO;
        values.define(instruction.result(), Values.extend(bytes, filler, count));
    }

    private List<Source> arguments(List<Operand> operands, List<Value> parameters) {
        List<Source> bytes = new ArrayList<>();
        for (int i = 0; i < operands.size(); i++) {
            bytes.addAll(values.bytes(operands.get(i), Values.varyingBytes(parameters.get(i))));
        }
        return bytes;
    }

    private void call(Instruction instruction) {
        Function callee = Objects.requireNonNull(instruction.callee());
        int count = 0;
        for (Type type : callee.resultTypes()) {
            count += type.bytes();
        }
        List<Source> results =
                out.call(program.signature(callee), arguments(instruction.operands(), callee.parameters()), count);
        int next = 0;
        for (int i = 0; i < instruction.results().size(); i++) {
            Type type = callee.resultTypes().get(i);
            List<Source> own = results.subList(next, next + type.bytes());
            values.define(instruction.results().get(i), values.extend(own, type));
            next += type.bytes();
        }
    }

    private void branch(Instruction instruction, Block block) {
        ByteBlock yes = target(block, instruction.edges().get(0));
        ByteBlock no = target(block, instruction.edges().get(1));
        Operand condition = instruction.operand(0);
        Instruction definition = condition instanceof Value value ? value.definition() : null;
        int size = block.instructions().size();
        if (definition != null
                && size > 1
                && block.instructions().get(size - 2).equals(definition)
                && definition.op().isComparison()) {
            comparisons.branch(definition, yes, no);
        } else {
            comparisons.branchOnValue(condition, yes, no);
        }
    }

    /** A table has at most 256 entries, so the high byte first picks one of several. */
    private void dispatch(Instruction instruction, Block block) {
        List<Edge> edges = instruction.edges();
        List<Source> key = values.bytes(instruction.operand(0), 2);
        for (int first = 0; first < edges.size(); first += 256) {
            ByteBlock later = out.newBlock(0.5);
            boolean isLast = first + 256 >= edges.size();
            if (!isLast) {
                out.effect(Kind.EQUAL, key.get(1), Source.of(first / 256));
                out.leaveIf(Condition.NOT_ZERO, later);
            }
            out.effect(Kind.DISPATCH, key.get(0));
            for (Edge edge : edges.subList(first, Math.min(edges.size(), first + 256))) {
                out.block().addExit(Condition.ALWAYS, target(block, edge));
            }
            if (!isLast) {
                out.begin(later);
            }
        }
    }
}

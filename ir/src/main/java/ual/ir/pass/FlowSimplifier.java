package ual.ir.pass;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Uses;
import ual.ir.rewrite.Bits;
import ual.ir.rewrite.Folding;

/** Removes decided branches, empty and unreachable blocks and needless parameters, and joins straight runs of blocks. */
public final class FlowSimplifier {
    private static final int MOST_ROUNDS = 4;
    private static final int MOST_HOPS = 16;

    private final Function function;
    private final Set<Function> neverReturning;

    private FlowSimplifier(Function function, Set<Function> neverReturning) {
        this.function = function;
        this.neverReturning = neverReturning;
    }

    /** Leaves the blocks in reverse postorder, and gives their graph. */
    public static FlowGraph run(Function function, Set<Function> neverReturning) {
        FlowSimplifier simplifier = new FlowSimplifier(function, neverReturning);
        function.blocks().forEach(simplifier::cutAfterDeadEnd);
        simplifier.decideBranches();
        for (int round = 1; ; round++) {
            FlowGraph graph = simplifier.order();
            if (simplifier.skipEmptyBlocks()) {
                graph = simplifier.order();
            }
            boolean lostParameters = BlockParameters.removeRedundant(function, graph);
            simplifier.joinBlocks(graph);
            if (round == MOST_ROUNDS || !(simplifier.decideBranches() || lostParameters)) {
                return function.blocks().size() == graph.blocks().size() ? graph : new FlowGraph(function);
            }
        }
    }

    private FlowGraph order() {
        FlowGraph graph = new FlowGraph(function);
        function.blocks().clear();
        function.blocks().addAll(graph.blocks());
        return graph;
    }

    private void cutAfterDeadEnd(Block block) {
        List<Instruction> code = block.instructions();
        for (int i = 0; i < code.size() - 1; i++) {
            Instruction instruction = code.get(i);
            if (instruction.op().effect() == Op.Effect.WRITES && neverCompletes(instruction)) {
                code.subList(i + 1, code.size()).clear();
                Builder builder = new Builder(function, block);
                builder.setPlace(instruction.place());
                if (instruction.op() == Op.CHECK || instruction.op() == Op.ASSUME) {
                    code.remove(i);
                    if (instruction.attribute() instanceof Function handler) {
                        builder.call(handler, instruction.arguments());
                    }
                }
                builder.emit(Op.UNREACHABLE);
                return;
            }
        }
    }

    private boolean neverCompletes(Instruction instruction) {
        return switch (instruction.op()) {
            case CALL -> neverReturning.contains((Function) instruction.attribute());
            case CHECK, ASSUME, REQUIRE -> Boolean.FALSE.equals(Folding.truthOf(instruction.operand(0)));
            case EXPECT -> Boolean.FALSE.equals(Folding.isOf(instruction.operand(0), (Kinds) instruction.attribute()));
            default -> false;
        };
    }

    private boolean decideBranches() {
        boolean changed = false;
        for (Block block : function.blocks()) {
            Instruction end = block.terminator();
            Edge only = end.op() == Op.BRANCH || end.op() == Op.SWITCH ? onlyWayOut(end) : null;
            if (only != null) {
                end.become(Op.JUMP);
                end.edges().add(only);
                changed = true;
            }
        }
        return changed;
    }

    /** The edge that a branch or switch takes on a value, or null if that depends. */
    static @Nullable Edge taken(Instruction end, Operand value) {
        if (end.attribute() instanceof Attribute.Keys keys) {
            if (!(value instanceof Constant.Int key)) {
                return null;
            }
            int position = keys.values().indexOf(key.value());
            return end.edges().get(position < 0 ? keys.values().size() : position);
        }
        Boolean truth = Folding.truthOf(value);
        return truth == null ? null : end.edges().get(truth ? 0 : 1);
    }

    private static @Nullable Edge onlyWayOut(Instruction end) {
        Edge only = taken(end, end.operand(0));
        if (only != null) {
            return only;
        }
        for (Edge edge : end.edges()) {
            if (edge.target().instructions().get(0).op() == Op.UNREACHABLE) {
                continue;
            }
            if (only == null) {
                only = edge;
            } else if (!only.target().equals(edge.target())) {
                return null;
            } else if (!only.arguments().equals(edge.arguments())) {
                return end.op() == Op.BRANCH ? passingTheFlag(end.operand(0), only, edge) : null;
            }
        }
        return only == null ? end.edges().get(0) : only;
    }

    /** One edge for two that differ only in passing 1 and 0, as the flag itself would. */
    private static @Nullable Edge passingTheFlag(Operand flag, Edge ifTrue, Edge ifFalse) {
        Edge both = new Edge(ifTrue.target(), ifTrue.arguments());
        for (int i = 0; i < both.arguments().size(); i++) {
            Operand one = ifTrue.arguments().get(i);
            Operand zero = ifFalse.arguments().get(i);
            if (!one.equals(zero)) {
                if (!one.equals(Constant.ONE) || !zero.equals(Constant.ZERO) || !Bits.isFlag(flag)) {
                    return null;
                }
                both.arguments().set(i, flag);
            }
        }
        return both;
    }

    private boolean skipEmptyBlocks() {
        Map<Block, Edge> exits = emptyBlocks();
        if (exits.isEmpty()) {
            return false;
        }
        for (int i = function.blocks().size() - 1; i >= 0; i--) {
            for (Edge edge : function.blocks().get(i).edges()) {
                for (int hops = 0; hops < MOST_HOPS; hops++) {
                    Edge exit = exits.get(edge.target());
                    if (exit == null || exit.target().equals(edge.target())) {
                        break;
                    }
                    List<Operand> arguments = new ArrayList<>();
                    for (Operand argument : exit.arguments()) {
                        int position = argument instanceof Value value
                                ? edge.target().parameters().indexOf(value)
                                : -1;
                        arguments.add(position < 0 ? argument : edge.arguments().get(position));
                    }
                    edge.setTarget(exit.target());
                    edge.arguments().clear();
                    edge.arguments().addAll(arguments);
                }
            }
        }
        return true;
    }

    /** The blocks that only jump, and whose parameters nothing else needs, with their edges. */
    private Map<Block, Edge> emptyBlocks() {
        Map<Block, Edge> exits = new HashMap<>();
        Uses uses = null;
        Set<Block> targetsFromBelow = new HashSet<>();
        for (int i = function.blocks().size() - 1; i > 0; i--) {
            Block block = function.blocks().get(i);
            Instruction first = block.instructions().get(0);
            block.edges().forEach(edge -> targetsFromBelow.add(edge.target()));
            // An empty header stays, or its loop would merge with the one inside it.
            if (first.op() != Op.JUMP || targetsFromBelow.contains(block)) {
                continue;
            }
            Edge exit = first.edges().get(0);
            boolean isSelfContained = true;
            for (Value parameter : block.parameters()) {
                uses = uses == null ? new Uses(function) : uses;
                isSelfContained &= uses.count(parameter) == Collections.frequency(exit.arguments(), parameter);
            }
            if (isSelfContained) {
                exits.put(block, exit);
            }
        }
        return exits;
    }

    private void joinBlocks(FlowGraph graph) {
        Set<Block> absorbed = new HashSet<>();
        for (Block block : graph.blocks()) {
            while (!absorbed.contains(block) && block.terminator().op() == Op.JUMP) {
                Block next = block.edges().get(0).target();
                if (graph.incoming(next).size() > 1) {
                    break;
                }
                block.instructions().remove(block.instructions().size() - 1);
                block.instructions().addAll(next.instructions());
                absorbed.add(next);
            }
        }
        function.blocks().removeIf(absorbed::contains);
    }
}

package ual.ir.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Substitution;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.Variable;

/**
 * Turns a function's {@link Variable}s into values, and drops its unreachable blocks. A block that has no end yet is
 * ended as unreachable.
 *
 * <p>A variable gets a parameter in each block of the iterated dominance frontier of its assignments where it is live.
 * A walk down the dominator tree then tracks each variable's current value, undoing assignments on the way back up.
 */
public final class SsaConstruction {
    private record Undo(Block block, Variable variable, Operand previous) {}

    private final FlowGraph graph;
    private final Map<Variable, Set<Block>> assignedIn = new HashMap<>();
    private final Map<Variable, List<Block>> readFirstIn = new LinkedHashMap<>();
    private final Map<Block, Set<Block>> frontiers = new HashMap<>();
    private final Map<Block, Map<Variable, Value>> parameters = new HashMap<>();
    private final Map<Variable, Operand> current = new HashMap<>();
    private final Deque<Undo> undos = new ArrayDeque<>();
    private final Substitution reads = new Substitution();

    private SsaConstruction(FlowGraph graph) {
        this.graph = graph;
    }

    public static void run(Function function) {
        for (Block block : function.blocks()) {
            if (!block.isEnded()) {
                new Builder(function, block).emit(Op.UNREACHABLE);
            }
        }
        FlowGraph graph = new FlowGraph(function);
        function.blocks().clear();
        function.blocks().addAll(graph.blocks());
        SsaConstruction construction = new SsaConstruction(graph);
        graph.blocks().forEach(construction::survey);
        construction.readFirstIn.forEach(construction::placeParameters);
        graph.dominatorPreorder().forEach(construction::rename);
        construction.reads.applyTo(function);
    }

    private void survey(Block block) {
        for (Instruction instruction : block.instructions()) {
            if (instruction.attribute() instanceof Variable variable) {
                Set<Block> assigners = assignedIn.computeIfAbsent(variable, v -> new LinkedHashSet<>());
                if (instruction.op() == Op.ASSIGN) {
                    assigners.add(block);
                } else if (!assigners.contains(block)) {
                    readFirstIn
                            .computeIfAbsent(variable, v -> new ArrayList<>())
                            .add(block);
                }
            }
        }
        Block dominator = graph.immediateDominator(block);
        for (FlowGraph.Incoming way : graph.incoming(block)) {
            Block runner = way.from();
            while (!runner.equals(dominator)
                    && frontiers
                            .computeIfAbsent(runner, b -> new LinkedHashSet<>())
                            .add(block)) {
                runner = graph.immediateDominator(runner);
            }
        }
    }

    private void placeParameters(Variable variable, List<Block> readers) {
        Set<Block> assigners = assignedIn.getOrDefault(variable, Set.of());
        Set<Block> merges = new LinkedHashSet<>();
        Deque<Block> work = new ArrayDeque<>(assigners);
        while (!work.isEmpty()) {
            for (Block merge : frontiers.getOrDefault(work.pop(), Set.of())) {
                if (merges.add(merge)) {
                    work.push(merge);
                }
            }
        }
        if (merges.isEmpty()) {
            return;
        }
        merges.retainAll(liveIn(readers, assigners));
        for (Block merge : merges) {
            parameters
                    .computeIfAbsent(merge, b -> new LinkedHashMap<>())
                    .put(variable, merge.addParameter(variable.type(), variable.name()));
        }
    }

    private Set<Block> liveIn(List<Block> readers, Set<Block> assigners) {
        Set<Block> live = new HashSet<>(readers);
        Deque<Block> work = new ArrayDeque<>(readers);
        while (!work.isEmpty()) {
            for (FlowGraph.Incoming way : graph.incoming(work.pop())) {
                if (!assigners.contains(way.from()) && live.add(way.from())) {
                    work.push(way.from());
                }
            }
        }
        return live;
    }

    private void rename(Block block) {
        while (!undos.isEmpty() && !graph.dominates(undos.element().block(), block)) {
            Undo undo = undos.pop();
            current.put(undo.variable(), undo.previous());
        }
        parameters.getOrDefault(block, Map.of()).forEach((variable, parameter) -> set(block, variable, parameter));
        for (Instruction instruction : block.takeInstructions()) {
            if (!(instruction.attribute() instanceof Variable variable)) {
                block.instructions().add(instruction);
            } else if (instruction.op() == Op.READ) {
                reads.replace(instruction.result(), valueOf(variable));
            } else {
                set(block, variable, reads.resolve(instruction.operand(0)));
            }
        }
        for (Edge edge : block.edges()) {
            for (Variable variable :
                    parameters.getOrDefault(edge.target(), Map.of()).keySet()) {
                edge.arguments().add(valueOf(variable));
            }
        }
    }

    private void set(Block block, Variable variable, Operand operand) {
        if (operand instanceof Value value && value.name().isEmpty()) {
            value.setName(variable.name());
        }
        undos.push(new Undo(block, variable, valueOf(variable)));
        current.put(variable, operand);
    }

    private Operand valueOf(Variable variable) {
        return current.getOrDefault(variable, variable.type() == Type.ANY ? Constant.NIL : Constant.ZERO);
    }
}

package ual.ir.infer;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;

/** Turns one function into steps and cells. */
final class Wiring {
    /** A block on the way down the dominator tree, and the scope's mark from before it. */
    private record Open(Block block, int mark) {}

    private record Measure(Block block, Value length) {}

    private final Network network;
    private final Solver solver;
    private final Function function;
    private final FlowGraph graph;
    private final long rank;
    private final Scope scope;
    private final Guards guards;
    private final List<Step> starts = new ArrayList<>();
    private final Map<Block, List<Scope.Binding>> inherited = new HashMap<>();

    /** The latest length that was taken of each value. */
    private final Map<Operand, Measure> lengths = new HashMap<>();

    /** The solver prefers the steps of functions of low rank. */
    Wiring(Network network, Solver solver, Function function, FlowGraph graph, int rank) {
        this.network = network;
        this.solver = solver;
        this.function = function;
        this.graph = graph;
        this.rank = rank;
        scope = new Scope(network, solver);
        guards = new Guards(scope, network.objects());
    }

    /** Gives the first step. */
    Step run() {
        Accumulators accumulators = new Accumulators(network, solver, graph);
        for (Block block : graph.blocks()) {
            List<Cell> parameters = define(block.parameters(), mayCloseCycle(block));
            Step start = new Step(orderOf(block));
            start.rule = () -> {
                if (!solver.isRising()) {
                    parameters.forEach(solver::refresh);
                    accumulators.bound(block);
                }
                return true;
            };
            starts.add(start);
        }
        Deque<Open> path = new ArrayDeque<>();
        for (Block block : graph.dominatorPreorder()) {
            while (!path.isEmpty() && !path.peek().block().equals(graph.immediateDominator(block))) {
                scope.rewind(path.pop().mark());
            }
            path.push(new Open(block, scope.mark()));
            wire(block);
        }
        return starts.get(0);
    }

    private long orderOf(Block block) {
        return (rank << 44) | ((long) graph.number(block) << 24);
    }

    private boolean mayCloseCycle(Block block) {
        for (FlowGraph.Incoming incoming : graph.incoming(block)) {
            if (graph.number(incoming.from()) >= graph.number(block)) {
                return true;
            }
        }
        return block.equals(function.entry());
    }

    private List<Cell> define(List<Value> values, boolean widens) {
        List<Cell> cells = new ArrayList<>(values.size());
        for (Value value : values) {
            Cell cell = new Cell(widens);
            cell.isInteger = value.type() != Type.ANY;
            cell.limit = value.range();
            network.define(value, cell);
            cells.add(cell);
        }
        return cells;
    }

    private void wire(Block block) {
        scope.beginBlock(starts.get(graph.number(block)), orderOf(block));
        for (Scope.Binding binding : inherited.getOrDefault(block, List.of())) {
            scope.bind(binding.value(), binding.cell());
        }
        Dispatch dispatch = Dispatch.ofSwitch(block.terminator(), solver, network.objects());
        for (Instruction instruction : block.instructions()) {
            if (dispatch != null && instruction.equals(block.terminator())) {
                dispatch.sortForSwitch(scope, ((Attribute.Keys) instruction.attribute()).values());
            }
            Step step = scope.append(() -> true);
            List<Cell> inputs = scope.cellsOf(instruction.operands());
            if (instruction.op() == Op.JOIN) {
                inputs.add(knownLength(instruction.operand(0), block));
            } else if (instruction.op() == Op.LENGTH) {
                lengths.put(instruction.operand(0), new Measure(block, instruction.result()));
            }
            Node node = new Node(function, block, instruction, step, inputs, define(instruction.results(), false));
            network.add(node);
            if (instruction.edges().isEmpty()) {
                step.rule = () -> network.rules().apply(node);
                guards.after(instruction);
            } else {
                wireEdges(node, dispatch);
            }
        }
    }

    private void wireEdges(Node node, @Nullable Dispatch dispatch) {
        Instruction terminator = node.instruction();
        List<Integer> keys = terminator.attribute() instanceof Attribute.Keys given ? given.values() : List.of();
        Set<Integer> keySet = keys.isEmpty() ? Set.of() : new HashSet<>(keys);
        List<Step> ways = new ArrayList<>();
        for (Edge edge : terminator.edges()) {
            int index = ways.size();
            int mark = scope.mark();
            Step way = scope.beginRun();
            ways.add(way);
            if (terminator.op() == Op.BRANCH) {
                way.rule = () -> index == 0
                        ? solver.read(node.input(0)).mayBeTrue()
                        : solver.read(node.input(0)).mayBeFalse();
                guards.assume(terminator.operand(0), index == 0);
            } else if (terminator.op() == Op.SWITCH) {
                way.rule = () -> !share(solver.read(node.input(0)).range(), index, keys, keySet)
                        .isEmpty();
                if (dispatch != null) {
                    dispatch.enterCase(scope, index);
                } else {
                    guards.assumeWithin(terminator.operand(0), range -> share(range, index, keys, keySet));
                }
            }
            cross(edge);
            List<Scope.Binding> learnt = scope.rewind(mark);
            if (graph.incoming(edge.target()).size() == 1) {
                inherited.put(edge.target(), learnt);
            }
        }
        node.step().rule = () -> {
            ways.forEach(solver::reach);
            return true;
        };
    }

    /** The part of a switch's range that takes one of its edges. */
    private static Range share(Range range, int index, List<Integer> keys, Set<Integer> keySet) {
        if (index < keys.size()) {
            return range.intersect(Range.of(keys.get(index)));
        }
        Range rest = range;
        while (!rest.isEmpty() && keySet.contains(rest.min())) {
            rest = rest.without(rest.min());
        }
        while (!rest.isEmpty() && keySet.contains(rest.max())) {
            rest = rest.without(rest.max());
        }
        return rest;
    }

    private void cross(Edge edge) {
        List<Cell> arguments = scope.cellsOf(edge.arguments());
        List<Value> parameters = edge.target().parameters();
        Step crossing = scope.append(() -> !solver.isRising() || network.pass(arguments, network.cellsOf(parameters)));
        crossing.next = starts.get(graph.number(edge.target()));
        network.add(edge, new Network.Crossing(crossing, arguments));
    }

    /** What tests have shown of a string's length. That is a join's fourth input, so a guard bounds what it builds. */
    private Cell knownLength(Operand string, Block block) {
        Measure measure = lengths.get(string);
        return measure != null && graph.dominates(measure.block(), block)
                ? scope.cellOf(measure.length())
                : Cell.holding(Fact.of(Range.ALL));
    }
}

package ual.backend.tinygo;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.backend.tinygo.syntax.Expr;
import ual.backend.tinygo.syntax.GoType;
import ual.ir.Block;
import ual.ir.Edge;
import ual.ir.Instruction;
import ual.ir.Operand;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Liveness;

/**
 * Undoes SSA form. A block's parameter shares a variable with each of its arguments that has its type and is never alive
 * at the same time, so most edges need no assignment, and a variable of the source is one variable again.
 */
final class Variables {
    private final Symbols symbols;
    private final Trees trees;
    private final Names names;
    private final Set<Value> related = new HashSet<>();
    private final Map<Value, Set<Value>> conflicts = new HashMap<>();
    private final Map<Value, List<Value>> groups = new HashMap<>();
    private final Map<Value, Expr.Local> locals = new HashMap<>();

    Variables(FlowGraph graph, Trees trees, Symbols symbols) {
        this.symbols = symbols;
        this.trees = trees;
        this.names = symbols.newLocalNames();
        for (Block block : graph.blocks()) {
            related.addAll(block.parameters());
            for (Edge edge : block.edges()) {
                for (Operand argument : edge.arguments()) {
                    if (argument instanceof Value value && !trees.isFolded(value)) {
                        related.add(value);
                    }
                }
            }
        }
        Liveness liveness = new Liveness(graph, related::contains);
        graph.blocks().forEach(block -> findConflicts(block, liveness));
        // Later edges first: those that go round a loop matter most.
        for (int i = graph.blocks().size() - 1; i >= 0; i--) {
            graph.blocks().get(i).edges().forEach(this::coalesce);
        }
    }

    private void findConflicts(Block block, Liveness liveness) {
        Set<Value> live = liveness.liveOut(block);
        for (Edge edge : block.edges()) {
            edge.arguments().stream().filter(related::contains).forEach(argument -> live.add((Value) argument));
        }
        List<Instruction> roots = trees.roots(block);
        for (int i = roots.size() - 1; i >= 0; i--) {
            define(roots.get(i).results(), live);
            trees.leaves(roots.get(i)).stream().filter(related::contains).forEach(live::add);
        }
        define(block.parameters(), live);
    }

    private void define(List<Value> values, Set<Value> live) {
        List<Value> defined = values.stream().filter(related::contains).toList();
        live.addAll(defined);
        for (Value value : defined) {
            live.remove(value);
            conflicts.computeIfAbsent(value, v -> new HashSet<>()).addAll(live);
            live.forEach(other ->
                    conflicts.computeIfAbsent(other, v -> new HashSet<>()).add(value));
        }
    }

    private List<Value> groupOf(Value value) {
        return groups.computeIfAbsent(value, v -> new ArrayList<>(List.of(v)));
    }

    private void coalesce(Edge edge) {
        for (int i = 0; i < edge.arguments().size(); i++) {
            Value parameter = edge.target().parameters().get(i);
            if (edge.arguments().get(i) instanceof Value argument
                    && related.contains(argument)
                    && symbols.typeOf(argument) == symbols.typeOf(parameter)
                    && (argument.name().isEmpty()
                            || parameter.name().isEmpty()
                            || argument.name().equals(parameter.name()))) {
                merge(groupOf(parameter), groupOf(argument));
            }
        }
    }

    private void merge(List<Value> one, List<Value> other) {
        List<Value> larger = one.size() >= other.size() ? one : other;
        List<Value> smaller = one.size() >= other.size() ? other : one;
        Value leader = larger.get(0);
        Set<Value> barred = conflicts.computeIfAbsent(leader, v -> new HashSet<>());
        if (leader.equals(smaller.get(0)) || smaller.stream().anyMatch(barred::contains)) {
            return;
        }
        barred.addAll(conflicts.getOrDefault(smaller.get(0), Set.of()));
        larger.addAll(smaller);
        smaller.forEach(value -> groups.put(value, larger));
    }

    Expr.Local of(Value value) {
        List<Value> group = groupOf(value);
        return locals.computeIfAbsent(group.get(0), leader -> {
            String wanted = group.stream()
                    .map(Value::name)
                    .filter(name -> !name.isEmpty())
                    .findFirst()
                    .orElse("t");
            return new Expr.Local(names.fresh(wanted), symbols.typeOf(value));
        });
    }

    /** A variable for no value of the IR. */
    Expr.Local spare(GoType type) {
        return new Expr.Local(names.fresh("t"), type);
    }
}

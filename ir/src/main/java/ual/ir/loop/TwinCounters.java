package ual.ir.loop;

import java.util.List;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Substitution;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;
import ual.ir.pass.Simplifier;

/**
 * Removes a loop's parameter that is another plus a constant on every way in, as the key of {@code ipairs} is to its index once
 * the loop is rotated. The sum is then worked out in the loop, and the other can be seen to count.
 */
public final class TwinCounters {
    private TwinCounters() {}

    public static void run(Function function) {
        FlowGraph graph = new FlowGraph(function);
        Substitution substitution = new Substitution();
        for (Loops.Loop loop : new Loops(graph).innermostFirst()) {
            List<Edge> ways = graph.incoming(loop.header()).stream()
                    .map(FlowGraph.Incoming::edge)
                    .toList();
            for (int position = loop.header().parameters().size() - 1; position >= 0; position--) {
                derive(loop.header(), position, ways, substitution);
            }
        }
        if (!substitution.isEmpty()) {
            substitution.applyTo(function);
            Simplifier.run(function);
        }
    }

    private static void derive(Block header, int position, List<Edge> ways, Substitution substitution) {
        Edge back = ways.get(ways.size() - 1);
        Instruction sum = back.arguments().get(position) instanceof Value next ? next.definition() : null;
        if (sum == null || sum.op() != Op.ADD || !(sum.operand(1) instanceof Constant.Int gap)) {
            return;
        }
        int twin = back.arguments().indexOf(sum.operand(0));
        if (twin >= 0
                && ways.stream()
                        .allMatch(way -> differBy(
                                way.arguments().get(position), way.arguments().get(twin), gap.value()))) {
            Instruction derived = new Instruction(
                    Op.ADD, Attribute.NONE, List.of(header.parameters().get(twin), gap), sum.place());
            Value parameter = header.parameters().remove(position);
            substitution.replace(parameter, derived.addResult(new Value(parameter.type(), parameter.name())));
            header.instructions().add(0, derived);
            ways.forEach(way -> way.arguments().remove(position));
        }
    }

    private static boolean differBy(Operand more, Operand less, int gap) {
        if (more instanceof Constant.Int high && less instanceof Constant.Int low) {
            return high.value() - low.value() == gap;
        }
        Instruction sum = more instanceof Value value ? value.definition() : null;
        return sum != null && sum.op() == Op.ADD && sum.operands().equals(List.of(less, Constant.of(gap)));
    }
}

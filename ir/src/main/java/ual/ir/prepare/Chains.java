package ual.ir.prepare;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Uses;

/** Turns a long {@code elseif} chain that compares one value with constants into a switch. */
public final class Chains {
    private static final int SHORTEST = 6;

    private record Link(Block block, Instruction test, int key, Edge equal, Edge different) {}

    private Chains() {}

    /** Tells whether it did, which leaves unreachable blocks. */
    public static boolean toSwitches(Function function, Ranges ranges) {
        FlowGraph graph = new FlowGraph(function);
        Uses uses = new Uses(function);
        Set<Block> seen = new HashSet<>();
        boolean changed = false;
        for (Block block : graph.blocks()) {
            Link first = seen.contains(block) ? null : linkOf(block);
            if (first == null) {
                continue;
            }
            Operand value = first.test().operand(0);
            Map<Integer, Edge> cases = new LinkedHashMap<>();
            Edge otherwise = first.different();
            for (Link link = first;
                    link != null && link.test().operand(0).equals(value);
                    link = next(link, graph, uses)) {
                seen.add(link.block());
                cases.putIfAbsent(link.key(), link.equal());
                otherwise = link.different();
            }
            if (cases.size() >= SHORTEST) {
                Instruction end = block.terminator();
                ranges.note(end, value, ranges.at(first.test(), 0));
                end.become(Op.SWITCH, value);
                end.setAttribute(new Attribute.Keys(List.copyOf(cases.keySet())));
                end.edges().addAll(cases.values());
                end.edges().add(otherwise);
                changed = true;
            }
        }
        return changed;
    }

    /** The link after this one, if its block does nothing else. */
    private static @Nullable Link next(Link link, FlowGraph graph, Uses uses) {
        Block block = link.different().target();
        Link next = graph.incoming(block).size() == 1 && block.parameters().isEmpty() ? linkOf(block) : null;
        if (next == null
                || !block.instructions().get(0).equals(next.test())
                || block.instructions().size() > 2) {
            return null;
        }
        return next.test().results().isEmpty() || uses.count(next.test().result()) == 1 ? next : null;
    }

    private static @Nullable Link linkOf(Block block) {
        Instruction branch = block.terminator();
        if (branch.op() != Op.BRANCH || !(branch.operand(0) instanceof Value condition)) {
            return null;
        }
        Instruction test = condition.definition();
        if (test != null && (test.op() == Op.EQ || test.op() == Op.NE) && test.operand(1) instanceof Constant.Int key) {
            int equal = test.op() == Op.EQ ? 0 : 1;
            return new Link(
                    block,
                    test,
                    key.value(),
                    branch.edges().get(equal),
                    branch.edges().get(1 - equal));
        }
        return new Link(block, branch, 0, branch.edges().get(1), branch.edges().get(0));
    }
}

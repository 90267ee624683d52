package ual.ir.prepare;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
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
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Uses;

/** Turns a chain of branches that compare one value with constants into a switch, if it is long or the value is wide. */
public final class EqualityChains {
    /** A shorter chain of one-word comparisons is as quick as a search. */
    private static final int LONG = 7;

    private record Link(Instruction test, Operand value, int key, Edge ifEqual, Edge otherwise) {}

    private EqualityChains() {}

    public static void merge(Function function, Ranges ranges, Machine machine) {
        FlowGraph graph = new FlowGraph(function);
        Uses uses = new Uses(function);
        Set<Block> absorbed = new HashSet<>();
        for (Block block : graph.blocks()) {
            Link first = absorbed.contains(block) ? null : linkOf(block);
            if (first == null) {
                continue;
            }
            Map<Integer, Link> chain = new LinkedHashMap<>(Map.of(first.key(), first));
            List<Block> passed = new ArrayList<>();
            Link last = first;
            for (Link next = after(last, graph, uses);
                    next != null && chain.putIfAbsent(next.key(), next) == null;
                    next = after(last, graph, uses)) {
                passed.add(last.otherwise().target());
                last = next;
            }
            Range range = ranges.at(first.test(), first.value());
            boolean sharesHighBytes = Type.holding(range).bytes() > machine.wordBytes()
                    && chain.keySet().stream().allMatch(Type.U8.range()::contains);
            if (chain.size() >= (sharesHighBytes ? 2 : LONG)) {
                absorbed.addAll(passed);
                block.instructions().remove(block.instructions().size() - 1);
                Builder builder = new Builder(function, block);
                builder.setPlace(first.test().place());
                Instruction choice =
                        builder.emit(Op.SWITCH, new Attribute.Keys(List.copyOf(chain.keySet())), first.value());
                chain.values().forEach(link -> choice.edges().add(link.ifEqual()));
                choice.edges().add(last.otherwise());
                ranges.note(choice, first.value(), range);
            }
        }
        function.blocks().removeAll(absorbed);
    }

    /** The test that comes next, if nothing else leads there or happens there. */
    private static @Nullable Link after(Link link, FlowGraph graph, Uses uses) {
        Block block = link.otherwise().target();
        Link next = graph.incoming(block).size() == 1
                        && block.parameters().isEmpty()
                        && block.instructions().size() == 2
                ? linkOf(block)
                : null;
        return next != null
                        && next.value().equals(link.value())
                        && next.test().equals(block.instructions().get(0))
                        && uses.count(next.test().result()) == 1
                ? next
                : null;
    }

    private static @Nullable Link linkOf(Block block) {
        Instruction branch = block.terminator();
        Instruction test =
                branch.op() == Op.BRANCH && branch.operand(0) instanceof Value flag ? flag.definition() : null;
        if (test == null
                || (test.op() != Op.EQ && test.op() != Op.NE)
                || !(test.operand(0) instanceof Value value)
                || !(test.operand(1) instanceof Constant.Int key)) {
            return null;
        }
        int equal = test.op() == Op.EQ ? 0 : 1;
        return new Link(
                test,
                value,
                key.value(),
                branch.edges().get(equal),
                branch.edges().get(1 - equal));
    }
}

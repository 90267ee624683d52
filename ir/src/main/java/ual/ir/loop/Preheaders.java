package ual.ir.loop;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Function;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.pass.BlockParameters;

/** Gives each loop one way in: a block that does nothing but lead there, and so is its header's immediate dominator. */
public final class Preheaders {
    private Preheaders() {}

    /** Tells whether the function has a loop. The blocks keep their order. */
    public static boolean add(Function function) {
        FlowGraph graph = new FlowGraph(function);
        boolean hasLoop = false;
        function.blocks().clear();
        for (Block block : graph.blocks()) {
            List<FlowGraph.Incoming> entries = new ArrayList<>(graph.incoming(block));
            if (entries.removeIf(way -> graph.dominates(block, way.from()))) {
                hasLoop = true;
                if (entries.size() > 1 || entries.get(0).from().terminator().op() != Op.JUMP) {
                    insert(function, block, entries);
                }
            }
            function.blocks().add(block);
        }
        return hasLoop;
    }

    private static void insert(Function function, Block header, List<FlowGraph.Incoming> entries) {
        Builder builder = new Builder(function, function.addBlock());
        builder.setPlace(entries.get(0).from().terminator().place());
        List<Operand> arguments = new ArrayList<>(entries.get(0).edge().arguments());
        BitSet agreed = new BitSet();
        for (int i = 0; i < arguments.size(); i++) {
            agreed.set(i, allPass(entries, i, arguments.get(i)));
            if (!agreed.get(i)) {
                Value parameter = header.parameters().get(i);
                Value merged = builder.block().addParameter(parameter.type(), parameter.name());
                merged.setRange(parameter.range());
                arguments.set(i, merged);
            }
        }
        builder.jump(header, arguments);
        for (FlowGraph.Incoming way : entries) {
            BlockParameters.removeAt(way.edge().arguments(), agreed);
            way.edge().setTarget(builder.block());
        }
    }

    private static boolean allPass(List<FlowGraph.Incoming> ways, int position, Operand operand) {
        return ways.stream()
                .allMatch(way -> way.edge().arguments().get(position).equals(operand));
    }
}

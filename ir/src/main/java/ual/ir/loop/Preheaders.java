package ual.ir.loop;

import java.util.ArrayList;
import java.util.List;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Function;
import ual.ir.Op;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;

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
        if (entries.size() == 1) {
            builder.jump(header, entries.get(0).edge().arguments());
            entries.get(0).edge().arguments().clear();
        } else {
            for (Value parameter : header.parameters()) {
                builder.block().addParameter(parameter.type(), parameter.name()).setRange(parameter.range());
            }
            builder.jump(header, builder.block().parameters());
        }
        entries.forEach(way -> way.edge().setTarget(builder.block()));
    }
}

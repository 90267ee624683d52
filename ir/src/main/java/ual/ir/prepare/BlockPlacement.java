package ual.ir.prepare;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import ual.ir.Block;
import ual.ir.Function;
import ual.ir.Op;
import ual.ir.graph.Detours;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;

/** Orders blocks in reverse postorder, but with each loop in one piece and with the dead ends and the detours last. */
public final class BlockPlacement {
    private final Loops loops;
    private final Set<Block> placed = new LinkedHashSet<>();

    private BlockPlacement(Loops loops) {
        this.loops = loops;
    }

    public static void arrange(Function function) {
        FlowGraph graph = new FlowGraph(function);
        BlockPlacement layout = new BlockPlacement(new Loops(graph));
        layout.place(graph.blocks());
        Detours seldom = new Detours(graph);
        List<Block> detours = new ArrayList<>();
        List<Block> ends = new ArrayList<>();
        List<Block> faults = new ArrayList<>();
        function.blocks().clear();
        for (Block block : layout.placed) {
            if (seldom.contains(block) && block.terminator().op() != Op.UNREACHABLE) {
                detours.add(block);
            } else if (block.terminator().op() != Op.UNREACHABLE || graph.number(block) == 0) {
                function.blocks().add(block);
            } else {
                (block.instructions().size() <= 2 ? faults : ends).add(block);
            }
        }
        Collections.reverse(ends);
        function.blocks().addAll(ends);
        function.blocks().addAll(detours);
        function.blocks().addAll(faults);
    }

    private void place(Collection<Block> blocks) {
        for (Block block : blocks) {
            Loops.Loop loop = loops.around(block);
            if (placed.add(block) && loop != null && loop.header().equals(block)) {
                place(loop.blocks());
            }
        }
    }
}

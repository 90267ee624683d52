package ual.ir.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;

/** A function's natural loops. A cycle with two ways in is not one. */
public final class Loops {
    /** A loop, with the blocks of the loops inside it. */
    public static final class Loop {
        private final Block header;
        private final Set<Block> blocks = new LinkedHashSet<>();
        private final @Nullable Loop parent;

        private Loop(Block header, @Nullable Loop parent) {
            this.header = header;
            this.parent = parent;
        }

        public Block header() {
            return header;
        }

        /** In reverse postorder. */
        public Set<Block> blocks() {
            return blocks;
        }

        public @Nullable Loop parent() {
            return parent;
        }

        public int depth() {
            return parent == null ? 1 : parent.depth() + 1;
        }
    }

    private final List<Loop> loops = new ArrayList<>();
    private final Map<Block, Loop> innermost = new HashMap<>();

    public Loops(FlowGraph graph) {
        for (Block header : graph.blocks()) {
            Deque<Block> work = new ArrayDeque<>();
            for (FlowGraph.Incoming way : graph.incoming(header)) {
                if (graph.dominates(header, way.from())) {
                    work.add(way.from());
                }
            }
            if (!work.isEmpty()) {
                collect(graph, new Loop(header, innermost.get(header)), work);
            }
        }
        for (Block block : graph.blocks()) {
            for (Loop loop = innermost.get(block); loop != null; loop = loop.parent) {
                loop.blocks.add(block);
            }
        }
        Collections.reverse(loops);
    }

    public List<Loop> innermostFirst() {
        return loops;
    }

    public @Nullable Loop around(Block block) {
        return innermost.get(block);
    }

    public int depth(Block block) {
        Loop loop = around(block);
        return loop == null ? 0 : loop.depth();
    }

    private void collect(FlowGraph graph, Loop loop, Deque<Block> work) {
        loops.add(loop);
        innermost.put(loop.header, loop);
        while (!work.isEmpty()) {
            Block block = work.pop();
            if (!loop.equals(innermost.put(block, loop))) {
                graph.incoming(block).forEach(way -> work.push(way.from()));
            }
        }
    }
}

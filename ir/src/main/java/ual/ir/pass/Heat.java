package ual.ir.pass;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import ual.ir.Block;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.graph.CallGraph;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;

/** A guess at what runs often: loops, recursive functions, and all that they call other than on the way to a fault. */
public final class Heat {
    /** How many loops and recursions lie around each function's deepest call. */
    private final Map<Function, Integer> depths = new HashMap<>();

    private final int leastDepth;

    public Heat(CallGraph calls) {
        this(calls, false);
    }

    /** If {@code isLean}, only the three deepest levels of the program count. */
    public Heat(CallGraph calls, boolean isLean) {
        int deepest = 0;
        for (int i = calls.bottomUp().size() - 1; i >= 0; i--) {
            Function function = calls.bottomUp().get(i);
            if (calls.isRecursive(function)) {
                depths.merge(function, 1, Integer::sum);
            }
            if (calls.callees(function).isEmpty() && !isLean) {
                continue;
            }
            Loops loops = new Loops(new FlowGraph(function));
            for (Block block : function.blocks()) {
                int depth = depthOf(function, block, loops);
                deepest = Math.max(deepest, depth);
                for (Instruction instruction : block.instructions()) {
                    if (instruction.op() == Op.CALL
                            && !calls.areInOneCycle(function, (Function) instruction.attribute())) {
                        depths.merge((Function) instruction.attribute(), depth, Math::max);
                    }
                }
            }
        }
        leastDepth = isLean ? Math.max(deepest - 2, 1) : 1;
    }

    public Set<Function> functions() {
        return depths.keySet().stream()
                .filter(function -> depths.getOrDefault(function, 0) >= leastDepth)
                .collect(Collectors.toSet());
    }

    public Set<Block> blocksOf(Function function) {
        Set<Block> blocks = new LinkedHashSet<>();
        Loops loops = new Loops(new FlowGraph(function));
        for (Block block : function.blocks()) {
            if (depthOf(function, block, loops) >= leastDepth) {
                blocks.add(block);
            }
        }
        return blocks;
    }

    /** How many loops and recursions lie around a block at the most, those of its callers included. */
    public int depthOf(Function function, Block block, Loops loops) {
        return block.terminator().op() == Op.UNREACHABLE ? 0 : depths.getOrDefault(function, 0) + loops.depth(block);
    }
}

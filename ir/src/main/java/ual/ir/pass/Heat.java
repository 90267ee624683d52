package ual.ir.pass;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import ual.ir.Block;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.graph.CallGraph;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;

/** A guess at what runs often: loops, recursive functions, and all that they call other than on the way to a fault. */
public final class Heat {
    private final Set<Function> functions = new HashSet<>();

    public Heat(CallGraph calls) {
        for (int i = calls.bottomUp().size() - 1; i >= 0; i--) {
            Function function = calls.bottomUp().get(i);
            if (calls.isRecursive(function)) {
                functions.add(function);
            }
            for (Block block : calls.callees(function).isEmpty() ? Set.<Block>of() : blocksOf(function)) {
                for (Instruction instruction : block.instructions()) {
                    if (instruction.op() == Op.CALL) {
                        functions.add((Function) instruction.attribute());
                    }
                }
            }
        }
    }

    public Set<Function> functions() {
        return functions;
    }

    public Set<Block> blocksOf(Function function) {
        Set<Block> blocks = new LinkedHashSet<>();
        Loops loops = new Loops(new FlowGraph(function));
        for (Block block : function.blocks()) {
            if (loops.around(block) != null
                    || (functions.contains(function) && block.terminator().op() != Op.UNREACHABLE)) {
                blocks.add(block);
            }
        }
        return blocks;
    }
}

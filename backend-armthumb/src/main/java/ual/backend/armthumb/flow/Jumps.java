package ual.backend.armthumb.flow;

import java.util.List;
import java.util.Map;

/** Simplifies the graph of blocks. */
final class Jumps {
    private static final int LONGEST_THREAD = 16;

    private Jumps() {}

    /** Goes round empty blocks, and joins a block to the only one that leads to it. */
    static void simplify(Code code) {

        for (BasicBlock block : code.blocks()) {
            block.successors().replaceAll(Jumps::destination);
            List<BasicBlock> successors = block.successors();
            if (block.exit() instanceof Exit.Fork) {
                if (successors.get(0).equals(successors.get(1)) || isUnreachable(successors.get(1))) {
                    block.jumpTo(successors.get(0));
                } else if (isUnreachable(successors.get(0))) {
                    block.jumpTo(successors.get(1));
                }
            }
        }
        code.removeUnreachable();
        Map<BasicBlock, List<BasicBlock>> predecessors = code.predecessors();
        for (BasicBlock block : code.reversePostorder()) {
            while (block.exit() instanceof Exit.Jump) {
                BasicBlock next = block.successors().get(0);
                boolean isOnlyWayIn = predecessors.getOrDefault(next, List.of()).size() == 1
                        && !next.equals(code.entry())
                        && !next.equals(block);
                if (isOnlyWayIn) {
                    block.continueWith(next);
                    next.end(Exit.UNREACHABLE, List.of());
                } else if (next.lines().isEmpty() && next.successors().isEmpty()) {
                    block.continueWith(next);
                } else {
                    break;
                }
            }
        }
        code.removeUnreachable();
    }

    private static boolean isUnreachable(BasicBlock block) {
        return block.lines().isEmpty() && block.exit() instanceof Exit.Unreachable;
    }

    private static BasicBlock destination(BasicBlock start) {
        BasicBlock block = start;
        for (int i = 0; i < LONGEST_THREAD && block.lines().isEmpty() && block.exit() instanceof Exit.Jump; i++) {
            block = block.successors().get(0);
        }
        return block;
    }
}

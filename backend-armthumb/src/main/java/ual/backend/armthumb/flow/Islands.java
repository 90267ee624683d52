package ual.backend.armthumb.flow;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Keeps a check at one cycle in a long function. A conditional branch reaches only 256 bytes, and its long form costs
 * the passing case two cycles more. So the short blocks that report faults are copied to islands among the code: where
 * control does not fall through, if there is such a gap in reach, else as late as can be.
 */
final class Islands {
    /** With room for what the estimate of sizes leaves out. */
    private static final int REACH = 224;

    private static final int LONGEST = 4;

    private record Island(BasicBlock copy, int offset) {}

    private final List<BasicBlock> order = new ArrayList<>();
    private final Map<BasicBlock, BasicBlock> waiting = new LinkedHashMap<>();
    private final Map<BasicBlock, Island> placed = new HashMap<>();
    private int offset;
    private int deadline;

    private Islands() {}

    static void place(Code code) {
        List<BasicBlock> blocks = code.blocks();
        int end = blocks.size();
        while (end > 1 && isShortFault(blocks.get(end - 1)) && !fallsThrough(blocks, end - 2)) {
            end--;
        }
        int[] toNextGap = new int[end + 1];
        for (int i = end - 1; i >= 0; i--) {
            toNextGap[i] = size(blocks.get(i)) + (fallsThrough(blocks, i) ? toNextGap[i + 1] : 0);
        }
        Islands islands = new Islands();
        for (int i = 0; i < end; i++) {
            islands.add(blocks.get(i), i + 1 < end ? blocks.get(i + 1) : blocks.get(i));
            int ahead = i + 1 == end ? REACH : fallsThrough(blocks, i) ? size(blocks.get(i + 1)) : toNextGap[i + 1];
            if (islands.offset + ahead > islands.deadline || i + 1 == end) {
                islands.flush();
            }
        }
        islands.order.addAll(blocks.subList(end, blocks.size()));
        blocks.clear();
        blocks.addAll(islands.order);
        code.removeUnreachable();
    }

    private static boolean isShortFault(BasicBlock block) {
        return BlockOrder.isFault(block) && block.lines().size() <= LONGEST;
    }

    private static boolean fallsThrough(List<BasicBlock> blocks, int index) {
        BasicBlock block = blocks.get(index);
        return index + 1 < blocks.size()
                && !(block.exit() instanceof Exit.Table)
                && block.successors().contains(blocks.get(index + 1));
    }

    private static int size(BasicBlock block) {
        int bytes = block.exit() instanceof Exit.Table ? 10 + block.successors().size() : 2;
        for (Line line : block.lines()) {
            bytes += Math.max(2, line.operation().greatestSize() / 2);
        }
        return bytes;
    }

    private void add(BasicBlock block, BasicBlock next) {
        order.add(block);
        offset += size(block);
        if (block.exit() instanceof Exit.Fork) {
            block.successors()
                    .replaceAll(target -> isShortFault(target) && !target.equals(next) ? near(target) : target);
        }
    }

    private BasicBlock near(BasicBlock fault) {
        Island island = placed.get(fault);
        if (island != null && offset - island.offset() < REACH) {
            return island.copy();
        }
        if (waiting.isEmpty()) {
            deadline = offset + REACH;
        }
        return waiting.computeIfAbsent(fault, original -> {
            BasicBlock copy = new BasicBlock(0);
            copy.continueWith(original);
            deadline -= size(copy) / 2;
            return copy;
        });
    }

    private void flush() {
        waiting.forEach((fault, copy) -> {
            placed.put(fault, new Island(copy, offset));
            order.add(copy);
            offset += size(copy);
        });
        waiting.clear();
    }
}

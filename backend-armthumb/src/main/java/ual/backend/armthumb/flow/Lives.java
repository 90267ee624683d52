package ual.backend.armthumb.flow;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.backend.armthumb.instruction.Operation;
import ual.backend.armthumb.instruction.Registers;

/** A snapshot of which registers and flags are still needed where. */
final class Lives {
    private final Code code;
    private final Map<BasicBlock, Integer> atStart = new HashMap<>();

    Lives(Code code) {
        this.code = code;
        List<BasicBlock> order = code.reversePostorder();
        boolean changed = true;
        while (changed) {
            changed = false;
            for (int i = order.size() - 1; i >= 0; i--) {
                BasicBlock block = order.get(i);
                int live = beforeExit(block);
                for (int line = block.lines().size() - 1; line >= 0; line--) {
                    live = before(block.lines().get(line).operation(), live);
                }
                changed |= live != atStart(block);
                atStart.put(block, live);
            }
        }
    }

    static int before(Operation operation, int after) {
        return (after & ~operation.writes()) | operation.reads();
    }

    int atStart(BasicBlock block) {
        return atStart.getOrDefault(block, 0);
    }

    int afterExit(BasicBlock block) {
        int live = 0;
        for (BasicBlock successor : block.successors()) {
            live |= atStart(successor);
        }
        return live;
    }

    int beforeExit(BasicBlock block) {
        Exit exit = block.exit();
        int atReturn = code.contract().liveAtReturn();
        if (exit instanceof Exit.Fork fork) {
            return afterExit(block) | fork.condition().flags();
        } else if (exit instanceof Exit.Table table) {
            return afterExit(block) | Registers.bit(table.register());
        } else if (exit instanceof Exit.Return back) {
            return before(back.instruction(), atReturn);
        } else if (exit instanceof Exit.Leave leave) {
            return leave.arguments();
        } else if (exit instanceof Exit.Tail tail) {
            return tail.arguments() | (atReturn & ~tail.clobbers());
        }
        return afterExit(block);
    }

    /** What is live after each of the block's lines. */
    int[] afterEachLine(BasicBlock block) {
        int[] masks = new int[block.lines().size()];
        int live = beforeExit(block);
        for (int i = masks.length - 1; i >= 0; i--) {
            masks[i] = live;
            live = before(block.lines().get(i).operation(), live);
        }
        return masks;
    }
}

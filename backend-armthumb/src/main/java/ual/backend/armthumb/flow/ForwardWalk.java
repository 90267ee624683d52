package ual.backend.armthumb.flow;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.backend.armthumb.instruction.Operation;
import ual.backend.armthumb.instruction.Registers;

/**
 * Rewrites each operation in the light of the {@link Contents} before it, in one sweep. A loop's header starts from
 * what holds on the way in, less all that the loop writes.
 */
final class ForwardWalk {
    interface Rule {
        /** What takes the operation's place. It may write no other register. */
        List<? extends Operation> rewrite(Operation operation, Contents contents, int liveAfter);
    }

    private final Map<BasicBlock, List<BasicBlock>> predecessors;
    private final Map<BasicBlock, Contents> atEnd = new HashMap<>();

    private final BasicBlock entry;

    private ForwardWalk(Code code) {
        entry = code.entry();
        predecessors = code.predecessors();
    }

    static void run(Code code, Rule rule) {
        ForwardWalk walk = new ForwardWalk(code);
        Lives lives = new Lives(code);
        for (BasicBlock block : code.reversePostorder()) {
            Contents contents = block.equals(code.entry()) ? new Contents() : walk.atStart(block);
            int[] live = lives.afterEachLine(block);
            List<Line> lines = List.copyOf(block.lines());
            block.lines().clear();
            for (int i = 0; i < live.length; i++) {
                Operation original = lines.get(i).operation();
                for (Operation operation : rule.rewrite(original, contents, live[i])) {
                    block.lines().add(lines.get(i).with(operation));
                    contents.execute(original instanceof Operation.SetConstant ? original : operation);
                }
            }
            if (block.exit() instanceof Exit.Table table) {
                contents.forgetRegisters(Registers.bit(table.register()) | Registers.FLAGS);
            }
            walk.atEnd.put(block, contents);
        }
    }

    private Contents atStart(BasicBlock block) {
        Contents contents = null;
        Deque<BasicBlock> inLoop = new ArrayDeque<>();
        for (BasicBlock predecessor : predecessors.getOrDefault(block, List.of())) {
            Contents incoming = atEnd.get(predecessor);
            if (incoming == null) {
                inLoop.add(predecessor);
            } else if (contents == null) {
                contents = new Contents(incoming);
            } else {
                contents.meet(incoming);
            }
        }
        if (contents == null) {
            return new Contents();
        }
        if (!inLoop.isEmpty()) {
            contents.forgetSlots();
            contents.forgetRegisters(writtenOnTheWay(block, inLoop) | Registers.FLAGS);
        }
        return contents;
    }

    private int writtenOnTheWay(BasicBlock header, Deque<BasicBlock> work) {
        Set<BasicBlock> seen = new HashSet<>(List.of(header));
        int written = header.writes();
        while (!work.isEmpty()) {
            BasicBlock block = work.pop();
            if (seen.add(block)) {
                // A loop that has a second way in starts from nothing.
                written |= block.equals(entry) ? ~0 : block.writes();
                work.addAll(predecessors.getOrDefault(block, List.of()));
            }
        }
        return written;
    }
}

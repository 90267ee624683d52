package ual.backend.armthumb.flow;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import ual.codegen.assembly.Symbol;

/** One function. Its first block is the entry, which may also be a successor. */
public final class Code {
    /**
     * What callers rely on, as register masks.
     *
     * @param liveAtReturn the results, and the registers that it must leave alone
     * @param results those that carry its results
     * @param kept those that it may change if it saves and restores them
     * @param usable those that the program may use at all
     */
    public record Contract(int liveAtReturn, int results, int kept, int usable, boolean isRecursive) {}

    private final Symbol symbol;
    private final List<BasicBlock> blocks = new ArrayList<>();
    private Contract contract;
    private int slots;
    private int pushedBytes;

    public Code(Symbol symbol, Contract contract, int slots) {
        this.symbol = symbol;
        this.contract = contract;
        this.slots = slots;
    }

    public Symbol symbol() {
        return symbol;
    }

    public List<BasicBlock> blocks() {
        return blocks;
    }

    BasicBlock entry() {
        return blocks.get(0);
    }

    public Contract contract() {
        return contract;
    }

    void setContract(Contract contract) {
        this.contract = contract;
    }

    int slots() {
        return slots;
    }

    /** The index of one more slot of the frame. */
    public int addSlot() {
        return slots++;
    }

    /** The most that is pushed below the frame at any time. */
    int pushedBytes() {
        return pushedBytes;
    }

    public void notePushed(int bytes) {
        pushedBytes = Math.max(pushedBytes, bytes);
    }

    /** For each block, one entry for each edge that leads to it. */
    Map<BasicBlock, List<BasicBlock>> predecessors() {
        Map<BasicBlock, List<BasicBlock>> predecessors = new HashMap<>();
        for (BasicBlock block : blocks) {
            for (BasicBlock successor : block.successors()) {
                predecessors
                        .computeIfAbsent(successor, key -> new ArrayList<>(2))
                        .add(block);
            }
        }
        return predecessors;
    }

    /** The reachable blocks, each before those that it leads to, except round a loop. */
    List<BasicBlock> reversePostorder() {
        List<BasicBlock> order = new ArrayList<>();
        Set<BasicBlock> seen = new HashSet<>(List.of(entry()));
        Deque<BasicBlock> path = new ArrayDeque<>(List.of(entry()));
        Deque<Iterator<BasicBlock>> pending = new ArrayDeque<>();
        pending.push(entry().successors().iterator());
        while (!path.isEmpty()) {
            if (pending.element().hasNext()) {
                BasicBlock next = pending.element().next();
                if (seen.add(next)) {
                    path.push(next);
                    pending.push(next.successors().iterator());
                }
            } else {
                order.add(path.pop());
                pending.pop();
            }
        }
        Collections.reverse(order);
        return order;
    }

    /** The blocks from which control can come to one of the wanted ones, and those themselves. */
    Set<BasicBlock> leadingTo(Predicate<BasicBlock> isWanted) {
        Map<BasicBlock, List<BasicBlock>> predecessors = predecessors();
        Set<BasicBlock> found = new HashSet<>();
        Deque<BasicBlock> work =
                new ArrayDeque<>(blocks.stream().filter(isWanted).toList());
        while (!work.isEmpty()) {
            BasicBlock block = work.pop();
            if (found.add(block)) {
                work.addAll(predecessors.getOrDefault(block, List.of()));
            }
        }
        return found;
    }

    void removeUnreachable() {
        Set<BasicBlock> reachable = new HashSet<>(reversePostorder());
        blocks.removeIf(block -> !reachable.contains(block));
    }
}

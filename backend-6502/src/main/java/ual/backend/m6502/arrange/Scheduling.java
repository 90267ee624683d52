package ual.backend.m6502.arrange;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.Memory;
import ual.backend.m6502.bytes.Routine;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Step;

/**
 * Orders the steps of each block so that a byte is used right after it is made, while it is still in the accumulator.
 *
 * <p>Splitting gives all the bytes of one operation, then all those of the next. Steps that leave the carry alone can
 * stand inside a chain, so first each is pulled down to its only user, and then those that still follow a chain at a
 * distance are pushed up into it. A wide expression thus becomes one run through the accumulator for each byte.
 */
final class Scheduling {
    /** How far a step may move, which keeps the time linear. */
    private static final int REACH = 40;

    private final ByteBlock block;
    private final List<Step> steps;
    private final int[] uses;

    private Scheduling(ByteBlock block, int[] uses) {
        this.block = block;
        this.uses = uses;
        steps = block.steps();
    }

    static void run(Routine routine) {
        int[] uses = routine.useCounts();
        for (ByteBlock block : routine.blocks()) {
            Scheduling scheduling = new Scheduling(block, uses);
            scheduling.delayUpdates();
            scheduling.pullDown();
            scheduling.pushUp();
        }
    }

    /** Puts {@code i + 1} after the last use of {@code i}, so that the two can share a cell. */
    private void delayUpdates() {
        List<List<Step>> chains = Chains.of(block);
        for (int i = chains.size() - 3; i >= 0; i--) {
            if (!Chains.isUnary(chains.get(i))) {
                continue;
            }
            List<Cell> old = Chains.uses(chains.get(i));
            List<Cell> made = Chains.definitions(chains.get(i));
            int after = i;
            for (int k = i + 1; k < Math.min(chains.size() - 1, i + REACH); k++) {
                List<Cell> read = Chains.uses(chains.get(k));
                if (!Collections.disjoint(read, made)) {
                    break;
                }
                after = Collections.disjoint(read, old) ? after : k;
            }
            Collections.rotate(chains.subList(i, after + 1), -1);
        }
        Chains.write(chains, block);
    }

    private void pullDown() {
        for (int user = steps.size() - 1; user > 0; user--) {
            Step step = steps.get(user);
            List<Source> wanted = new ArrayList<>(step.inputs());
            // The first input comes last, as it is the one in the accumulator.
            Collections.reverse(wanted);
            for (Source input : wanted) {
                if (input instanceof Cell cell && uses[cell.number()] == 1) {
                    int maker = findMaker(cell, user);
                    if (maker >= 0 && maker < user - 1 && canSink(maker, user)) {
                        Collections.rotate(steps.subList(maker, user), -1);
                    }
                }
            }
        }
    }

    private int findMaker(Cell cell, int before) {
        for (int i = before - 1; i >= Math.max(0, before - REACH); i--) {
            if (steps.get(i).outputs().contains(cell)) {
                return i;
            }
        }
        return -1;
    }

    private boolean canSink(int maker, int user) {
        Step step = steps.get(maker);
        if (!step.isRemovable() || step.readsCarry()) {
            return false;
        }
        if (step.writesCarry() && (isCarryNeededAt(maker + 1) || isCarryNeededAt(user))) {
            return false;
        }
        for (Step passed : steps.subList(maker + 1, user)) {
            if (step.conflictsWith(passed) || (passed.advancesCellOf(step) && !step.advancesCellOf(passed))) {
                return false;
            }
        }
        return true;
    }

    private boolean isCarryNeededAt(int position) {
        for (int i = position; i < steps.size(); i++) {
            if (steps.get(i).readsCarry() || steps.get(i).writesCarry()) {
                return steps.get(i).readsCarry();
            }
        }
        return block.exitsReadCarry();
    }

    private void pushUp() {
        int end = steps.size() - (block.lastStepDecides() ? 1 : 0);
        for (int i = 1; i < end; i++) {
            Step step = steps.get(i);
            if (step.isArithmetic() && !step.writesCarry()) {
                int maker = latestMaker(i);
                if (maker >= 0 && maker < i - 1) {
                    Collections.rotate(steps.subList(maker + 1, i + 1), 1);
                }
            }
        }
    }

    /** The step that this one would best follow, or -1 if something else is in the way. */
    private int latestMaker(int position) {
        Step step = steps.get(position);
        for (int i = position - 1; i >= Math.max(0, position - REACH); i--) {
            Step earlier = steps.get(i);
            if (!earlier.isArithmetic()) {
                return -1;
            }
            if (earlier.output() instanceof Cell cell && step.uses(cell)) {
                boolean keepsAccumulator = step.output() instanceof Memory;
                return step.inputs().contains(cell) && (keepsAccumulator || uses[cell.number()] == 1) ? i : -1;
            }
            if (step.conflictsWith(earlier)) {
                return -1;
            }
        }
        return -1;
    }
}

package ual.backend.m6502.arrange;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.Memory;
import ual.backend.m6502.bytes.Routine;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Step;
import ual.backend.m6502.bytes.Step.Carry;
import ual.backend.m6502.bytes.Step.Kind;

/** Makes one step of several, where the 6502 has an instruction that works on memory. */
final class Folding {
    /** How many steps are searched for a load's uses. */
    private static final int REACH = 48;

    private static final int MOST_BLOCKS = 16;

    private Folding() {}

    /** Makes a load the operand of its uses. Reading an array twice costs less than keeping a copy. */
    static void foldLoads(Routine routine) {
        int[] uses = routine.useCounts();
        List<List<ByteBlock>> predecessors = routine.predecessors();
        for (ByteBlock block : routine.blocks()) {
            List<Step> kept = new ArrayList<>();
            for (int i = 0; i < block.steps().size(); i++) {
                Step load = block.steps().get(i);
                if (load.kind() == Kind.MOVE
                        && load.input(0) instanceof Memory memory
                        && load.output() instanceof Cell cell
                        && !memory.isVolatile()
                        && uses[cell.number()] <= mostUses(memory)) {
                    List<Step> readers = new ArrayList<>();
                    new Readers(load, memory, cell, predecessors, readers, new HashSet<>(), new HashSet<>())
                            .search(block, i + 1, REACH);
                    if (readers.size() == uses[cell.number()]) {
                        readers.forEach(reader -> reader.inputs().replaceAll(in -> in.equals(cell) ? memory : in));
                        continue;
                    }
                }
                kept.add(load);
            }
            block.steps().clear();
            block.steps().addAll(kept);
        }
    }

    private static int mostUses(Memory memory) {
        return memory instanceof Memory.Direct ? 4 : 1;
    }

    /** Finds the steps that could read the memory in place of the cell. */
    private record Readers(
            Step load,
            Memory memory,
            Cell cell,
            List<List<ByteBlock>> predecessors,
            List<Step> found,
            Set<ByteBlock> entered,
            Set<ByteBlock> passed) {
        void search(ByteBlock block, int from, int reach) {
            int left = reach;
            Cell nextIndex = null;
            for (Step step : block.steps().subList(from, block.steps().size())) {
                // An index can only step in place if its old value is not needed beside the new one.
                if (nextIndex != null && step.uses(nextIndex)) {
                    return;
                }
                if (step.inputs().contains(cell) && takesMemory(step)) {
                    found.add(step);
                }
                if (--left <= 0 || load.conflictsWith(step)) {
                    return;
                }
                nextIndex = nextIndex == null && step.advancesCellOf(load) && step.output() instanceof Cell next
                        ? next
                        : nextIndex;
            }
            if (memory instanceof Memory.Direct
                    && nextIndex == null
                    && passed.size() < MOST_BLOCKS
                    && passed.add(block)) {
                for (ByteBlock next : block.exits().stream()
                        .map(ByteBlock.Exit::target)
                        .distinct()
                        .toList()) {
                    if (next.number() > block.number()
                            && Objects.equals(next.loop(), block.loop())
                            && passed.containsAll(predecessors.get(next.number()))
                            && entered.add(next)) {
                        search(next, 0, REACH);
                    }
                }
            }
        }

        private boolean takesMemory(Step step) {
            return step.isArithmetic() || step.kind() == Kind.DISPATCH;
        }
    }

    /** Lets a step write straight back to the memory that it reads. */
    static void foldUpdates(Routine routine) {
        int[] uses = routine.useCounts();
        for (ByteBlock block : routine.blocks()) {
            List<Step> kept = new ArrayList<>();
            for (Step store : block.steps()) {
                Step last = kept.isEmpty() ? store : kept.get(kept.size() - 1);
                if (store.kind() == Kind.MOVE
                        && store.output() instanceof Memory target
                        && store.input(0) instanceof Cell cell
                        && uses[cell.number()] == 1
                        && last.isArithmetic()
                        && cell.equals(last.output())
                        && !target.isVolatile()
                        && isSame(last.input(0), target)) {
                    last.outputs().set(0, target);
                } else {
                    kept.add(store);
                }
            }
            block.steps().clear();
            block.steps().addAll(kept);
        }
    }

    static boolean isSame(Source one, Source other) {
        return one instanceof Memory memory ? other instanceof Memory second && memory.isAt(second) : one.equals(other);
    }

    /** Turns adding 1 or the carry in place, and the like, into increments that stop at the first byte not to wrap. */
    static void fuseCounting(Routine routine) {
        for (ByteBlock block : routine.blocks()) {
            List<Step> steps = block.steps();
            boolean[] carried = block.carryNeededAfter();
            List<Step> reversed = new ArrayList<>();
            int end = steps.size() - 1;
            while (end >= 0) {
                Kind kind = steps.get(end).kind();
                int start = end + 1;
                if (!carried[end] && (kind == Kind.ADD || kind == Kind.SUBTRACT)) {
                    start = startOfCounting(steps, end, kind);
                }
                reversed.add(start > end ? steps.get(end) : fuse(steps.subList(start, end + 1)));
                end = Math.min(start, end) - 1;
            }
            steps.clear();
            for (int i = reversed.size() - 1; i >= 0; i--) {
                steps.add(reversed.get(i));
            }
        }
    }

    private static int startOfCounting(List<Step> steps, int end, Kind kind) {
        int start = end + 1;
        Source index = indexOf(steps.get(end));
        while (start > 0
                && counts(steps.get(start - 1), kind, 0, index)
                && steps.get(start - 1).readsCarry()) {
            start--;
        }
        if (kind == Kind.SUBTRACT && start < end) {
            return end + 1;
        }
        Carry neutral = kind == Kind.ADD ? Carry.CLEAR : Carry.SET;
        boolean isByOne = start <= end
                && start > 0
                && counts(steps.get(start - 1), kind, 1, index)
                && steps.get(start - 1).carry() == neutral;
        return isByOne ? start - 1 : start;
    }

    /** The bytes of one number share their index, which must be in X throughout. */
    private static boolean counts(Step step, Kind kind, int amount, Source index) {
        Source place = step.output();
        return step.kind() == kind
                && place != null
                && isSame(step.input(0), place)
                && step.input(1).is(amount)
                && indexOf(step).equals(index)
                && (index.is(0) || kind == Kind.ADD);
    }

    private static Source indexOf(Step step) {
        return step.output() instanceof Memory memory ? memory.index() : Source.Literal.ZERO;
    }

    private static Step fuse(List<Step> chain) {
        Step first = chain.get(0);
        List<Source> places = new ArrayList<>();
        chain.forEach(step -> places.add(step.input(0)));
        Kind kind = first.kind() == Kind.ADD ? Kind.INCREMENT : Kind.DECREMENT;
        Step fused = new Step(kind, first.readsCarry() ? Carry.CHAIN : Carry.SET, places, first.place());
        fused.outputs().addAll(places);
        return fused;
    }
}

package ual.backend.m6502.arrange;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.LiveCells;
import ual.backend.m6502.bytes.Routine;
import ual.backend.m6502.bytes.Step;
import ual.backend.m6502.bytes.Step.Carry;
import ual.backend.m6502.bytes.Step.Kind;
import ual.ir.Place;

/**
 * Keeps on the hardware stack the cells that are live across a recursive call.
 *
 * <p>A cell is pushed as early as it can be, before the arguments are worked out, and is pulled only when a step needs
 * it, so that it stays on the stack from one call to the next and comes back straight into the accumulator. Nothing is
 * left on the stack at the end of a block.
 */
final class Saves {
    private final Routine routine;
    private final StackRoutines large;
    private final List<Step> rewritten = new ArrayList<>();
    private final List<Cell> stack = new ArrayList<>();

    private Saves(Routine routine, StackRoutines large) {
        this.routine = routine;
        this.large = large;
    }

    static void insert(Routine routine, StackRoutines large) {
        if (routine.signature().isInCycleWith(routine.signature())) {
            LiveCells live = new LiveCells(routine);
            for (ByteBlock block : routine.blocks()) {
                new Saves(routine, large).rewrite(block, live);
            }
        }
    }

    private void rewrite(ByteBlock block, LiveCells live) {
        Map<Step, List<Cell>> saved = findSaved(block, live);
        List<Step> steps = block.steps();
        Place place = Place.NOWHERE;
        for (int i = 0; i < steps.size(); i++) {
            Step step = steps.get(i);
            place = step.place();
            int keep = i == steps.size() - 1 && block.lastStepDecides() ? 0 : stack.size();
            for (Cell cell : Chains.uses(List.of(step))) {
                keep = stack.contains(cell) ? Math.min(keep, stack.indexOf(cell)) : keep;
            }
            pullDownTo(keep, place);
            if (routine.recursesAt(step)) {
                call(step, Objects.requireNonNull(saved.get(step)));
            } else {
                rewritten.add(step);
            }
        }
        pullDownTo(0, place);
        steps.clear();
        steps.addAll(rewritten);
    }

    /** For each recursive call what it must save, with what is needed soonest last. */
    private Map<Step, List<Cell>> findSaved(ByteBlock block, LiveCells liveCells) {
        Map<Step, List<Cell>> saved = new HashMap<>();
        Map<Cell, Integer> nextUse = new HashMap<>();
        BitSet live = liveCells.out(block);
        for (int i = block.steps().size() - 1; i >= 0; i--) {
            Step step = block.steps().get(i);
            if (routine.recursesAt(step)) {
                List<Cell> cells = new ArrayList<>();
                live.stream().forEach(number -> cells.add(routine.cells().get(number)));
                cells.removeAll(Chains.definitions(List.of(step)));
                cells.sort(Comparator.comparingInt(cell -> -nextUse.getOrDefault(cell, Integer.MAX_VALUE)));
                saved.put(step, cells);
            }
            int position = i;
            step.forEachUse(cell -> nextUse.put(cell, position));
            LiveCells.stepBack(live, step);
        }
        return saved;
    }

    private void call(Step call, List<Cell> saved) {
        Place place = call.place();
        if (saved.size() <= StackRoutines.CHUNK) {
            for (Cell cell : saved) {
                if (!stack.contains(cell)) {
                    push(cell, place);
                }
            }
            rewritten.add(call);
            return;
        }
        pullDownTo(0, place);
        for (Cell cell : saved) {
            push(cell, place);
            if (stack.size() % StackRoutines.CHUNK == 0) {
                rewritten.add(Step.call(large.stash(), List.of(), place));
            }
        }
        rewritten.add(call);
        while (!stack.isEmpty()) {
            if (stack.size() % StackRoutines.CHUNK == 0) {
                rewritten.add(Step.call(large.unstash(), List.of(), place));
            }
            pullDownTo(stack.size() - 1, place);
        }
    }

    private void push(Cell cell, Place place) {
        int position = rewritten.size();
        while (position > 0
                && rewritten.get(position - 1).isArithmetic()
                && !cell.equals(rewritten.get(position - 1).output())) {
            position--;
        }
        rewritten.add(position, new Step(Kind.PUSH, Carry.CLEAR, List.of(cell), place));
        stack.add(cell);
    }

    private void pullDownTo(int size, Place place) {
        while (stack.size() > size) {
            Step pull = new Step(Kind.PULL, Carry.CLEAR, List.of(), place);
            pull.outputs().add(stack.remove(stack.size() - 1));
            rewritten.add(pull);
        }
    }
}

package ual.backend.m6502.arrange;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.Memory;
import ual.backend.m6502.bytes.Routine;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Step;
import ual.ir.Place;

/**
 * Makes the two halves of each pointer a pair of cells. A half that is a constant, or belongs to another pair, is
 * copied, outside the loops in which it does not change.
 */
final class Pointers {
    private record Halves(Source low, Source high) {}

    private record Copy(Source to, ByteBlock block) {}

    private final Routine routine;
    private final Motion motion;
    private final Map<Halves, Halves> pairs = new HashMap<>();
    private final Set<Copy> copies = new HashSet<>();
    private final List<Step> rewritten = new ArrayList<>();

    private Pointers(Routine routine) {
        this.routine = routine;
        motion = new Motion(routine);
    }

    static void pair(Routine routine) {
        Pointers pointers = new Pointers(routine);
        routine.blocks().forEach(pointers::rewrite);
    }

    private void rewrite(ByteBlock block) {
        rewritten.clear();
        for (Step step : block.steps()) {
            int position = startOfRun(step);
            step.inputs().replaceAll(source -> pair(source, block, position, step.place()));
            step.outputs().replaceAll(source -> pair(source, block, position, step.place()));
            rewritten.add(step);
        }
        block.steps().clear();
        block.steps().addAll(rewritten);
    }

    /** Copies go before the steps that feed this one through the accumulator, but after those that make its address. */
    private int startOfRun(Step step) {
        int position = rewritten.size();
        Step user = step;
        while (position > 0
                && rewritten.get(position - 1).isRemovable()
                && rewritten.get(position - 1).output() instanceof Cell cell
                && user.inputs().contains(cell)
                && !isInAddress(step, cell)) {
            user = rewritten.get(--position);
        }
        return position;
    }

    private static boolean isInAddress(Step step, Cell cell) {
        List<Source> sources = new ArrayList<>(step.inputs());
        sources.addAll(step.outputs());
        for (Source source : sources) {
            if (source instanceof Memory.Indirect memory && (cell.equals(memory.low()) || cell.equals(memory.high()))) {
                return true;
            }
        }
        return false;
    }

    private Source pair(Source source, ByteBlock block, int position, Place place) {
        if (!(source instanceof Memory.Indirect memory)) {
            return source;
        }
        Halves pair = pairs.computeIfAbsent(new Halves(memory.low(), memory.high()), wanted -> {
            Cell low = freeCell(wanted.low());
            Cell high = wanted.high().equals(low) ? routine.newCell() : freeCell(wanted.high());
            Cell.pair(low, high);
            return new Halves(low, high);
        });
        copy(pair.low(), memory.low(), block, position, place);
        copy(pair.high(), memory.high(), block, position, place);
        return new Memory.Indirect(pair.low(), pair.high(), memory.index(), memory.access(), memory.mayBeDevice());
    }

    private Cell freeCell(Source half) {
        return half instanceof Cell cell && cell.partner() == null ? cell : routine.newCell();
    }

    private void copy(Source to, Source from, ByteBlock block, int position, Place place) {
        if (to.equals(from)) {
            return;
        }
        ByteBlock home = motion.cheapestPlace(block, from instanceof Cell cell ? List.of(cell) : List.of());
        if (copies.add(new Copy(to, home))) {
            if (home.equals(block)) {
                rewritten.add(position, Step.move(to, from, place));
            } else {
                home.steps().add(Step.move(to, from, place));
            }
        }
    }
}

package ual.backend.m6502.arrange;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.LiveCells;
import ual.backend.m6502.bytes.Routine;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Step;
import ual.backend.m6502.bytes.Step.Kind;
import ual.ir.Place;

/**
 * Leaves SSA form, by giving one cell to those that are best in one place and are never live together: an argument and
 * its parameter, the ends of a move, and the input and output of what can shift or count in place.
 *
 * <p>This cannot wait for the allocator, as selection must know which steps work in place, and that a register holds
 * the same variable each time round a loop. Halves of pointers merge only if their other halves can.
 */
final class Coalescing {
    /** Against a move that vanishes. */
    private static final double WORTH_OF_IN_PLACE = 0.2;

    private record Wish(Cell one, Cell other, double worth) {}

    private final Routine routine;
    private final Cell[] leaders;
    private final Lifetime[] lifetimes;
    private final BitSet involved = new BitSet();
    private final List<Wish> wishes = new ArrayList<>();

    private Coalescing(Routine routine) {
        this.routine = routine;
        leaders = routine.cells().toArray(new Cell[0]);
        lifetimes = new Lifetime[leaders.length];
    }

    static void run(Routine routine) {
        Coalescing coalescing = new Coalescing(routine);
        routine.blocks().forEach(coalescing::collectWishes);
        coalescing.measureLifetimes();
        coalescing.wishes.sort(Comparator.comparingDouble(wish -> -wish.worth()));
        coalescing.wishes.forEach(coalescing::grant);
        coalescing.rewrite();
    }

    private void collectWishes(ByteBlock block) {
        for (Step step : block.steps()) {
            Source output = step.output();
            if (output != null && step.kind() == Kind.MOVE) {
                wish(output, step.input(0), block.frequency());
            } else if (output != null && worksInPlace(step)) {
                wish(output, step.input(0), block.frequency() * WORTH_OF_IN_PLACE);
            }
        }
        for (ByteBlock.Exit exit : block.exits()) {
            for (int i = 0; i < exit.arguments().size(); i++) {
                wish(exit.target().parameters().get(i), exit.arguments().get(i), block.frequency());
            }
        }
    }

    private static boolean worksInPlace(Step step) {
        return switch (step.kind()) {
            case SHIFT_LEFT, SHIFT_RIGHT -> true;
            case ADD, SUBTRACT ->
                step.input(1).is(0) || step.input(1).is(1) || step.input(1).is(2);
            default -> false;
        };
    }

    private void wish(Source first, Source second, double worth) {
        if (first instanceof Cell one && second instanceof Cell other) {
            wishes.add(new Wish(one, other, worth));
            involve(one);
            involve(other);
        }
    }

    private void involve(Cell cell) {
        for (Cell half : List.of(cell, Objects.requireNonNullElse(cell.partner(), cell))) {
            if (!involved.get(half.number())) {
                involved.set(half.number());
                lifetimes[half.number()] = new Lifetime();
            }
        }
    }

    /** A step reads at one position and writes at the next. */
    private void measureLifetimes() {
        LiveCells liveCells = new LiveCells(routine);
        int[] ends = new int[leaders.length];
        int start = 0;
        for (ByteBlock block : routine.blocks()) {
            int end = start + 2 * block.steps().size() + 2;
            BitSet live = liveCells.out(block);
            live.and(involved);
            for (int cell = live.nextSetBit(0); cell >= 0; cell = live.nextSetBit(cell + 1)) {
                ends[cell] = end;
            }
            for (int i = block.steps().size() - 1; i >= 0; i--) {
                int written = start + 2 * i + 2;
                Step step = block.steps().get(i);
                step.forEachDefinition(cell -> begin(cell.number(), written, live, ends));
                step.forEachUse(cell -> {
                    if (involved.get(cell.number()) && !live.get(cell.number())) {
                        live.set(cell.number());
                        ends[cell.number()] = written;
                    }
                });
            }
            for (Cell parameter : block.parameters()) {
                begin(parameter.number(), start, live, ends);
            }
            for (int cell = live.nextSetBit(0); cell >= 0; cell = live.nextSetBit(cell + 1)) {
                lifetimes[cell].add(start, ends[cell]);
            }
            start = end;
        }
    }

    private void begin(int cell, int position, BitSet live, int[] ends) {
        if (involved.get(cell)) {
            lifetimes[cell].add(position, live.get(cell) ? ends[cell] : position + 1);
            live.clear(cell);
        }
    }

    private Cell leader(Cell cell) {
        Cell leader = cell;
        while (!leaders[leader.number()].equals(leader)) {
            leaders[leader.number()] = leaders[leaders[leader.number()].number()];
            leader = leaders[leader.number()];
        }
        return leader;
    }

    /** Leaders are always paired with leaders. */
    private void grant(Wish wish) {
        Cell one = leader(wish.one());
        Cell other = leader(wish.other());
        if (one.equals(other) || overlap(one, other)) {
            return;
        }
        Cell first = one.partner();
        Cell second = other.partner();
        if (first == null || second == null) {
            merge(first == null ? other : one, first == null ? one : other);
        } else if (one.isHigh() == other.isHigh() && !overlap(first, second)) {
            merge(one, other);
            merge(first, second);
        }
    }

    private boolean overlap(Cell one, Cell other) {
        return lifetimes[one.number()].overlaps(lifetimes[other.number()]);
    }

    private void merge(Cell leader, Cell follower) {
        Lifetime first = lifetimes[leader.number()];
        Lifetime second = lifetimes[follower.number()];
        Lifetime larger = first.size() >= second.size() ? first : second;
        larger.addAll(first.size() >= second.size() ? second : first);
        lifetimes[leader.number()] = larger;
        leaders[follower.number()] = leader;
    }

    private void rewrite() {
        routine.replace(source -> source instanceof Cell cell ? leader(cell) : source);
        for (ByteBlock block : routine.blocks()) {
            List<Step> steps = block.steps();
            steps.removeIf(step ->
                    step.kind() == Kind.MOVE && step.input(0) instanceof Cell from && from.equals(step.output()));
            for (ByteBlock.Exit exit : block.exits()) {
                Map<Cell, Source> moves = new LinkedHashMap<>();
                for (int i = 0; i < exit.arguments().size(); i++) {
                    moves.put(
                            leader(exit.target().parameters().get(i)),
                            exit.arguments().get(i));
                }
                moves.entrySet().removeIf(move -> move.getKey().equals(move.getValue()));
                appendInSequence(moves, steps);
                exit.arguments().clear();
            }
        }
        routine.blocks().forEach(block -> block.parameters().clear());
    }

    /** Orders moves that happen all at once. Equal sources go together, to be loaded once. */
    private void appendInSequence(Map<Cell, Source> moves, List<Step> steps) {
        Place place =
                steps.isEmpty() ? Place.NOWHERE : steps.get(steps.size() - 1).place();
        Source last = steps.isEmpty() ? null : steps.get(steps.size() - 1).output();
        while (!moves.isEmpty()) {
            Cell ready = null;
            for (Map.Entry<Cell, Source> move : moves.entrySet()) {
                boolean isBetter = ready == null || move.getValue().equals(last);
                if (isBetter && !moves.containsValue(move.getKey())) {
                    ready = move.getKey();
                }
            }
            if (ready == null) {
                Cell blocked = moves.keySet().iterator().next();
                Cell spare = routine.newCell();
                steps.add(Step.move(spare, blocked, place));
                moves.replaceAll((to, from) -> from.equals(blocked) ? spare : from);
            } else {
                last = Objects.requireNonNull(moves.remove(ready));
                steps.add(Step.move(ready, last, place));
            }
        }
    }
}

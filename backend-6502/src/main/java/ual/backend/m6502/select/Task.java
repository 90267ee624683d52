package ual.backend.m6502.select;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.LiveCells;
import ual.backend.m6502.bytes.Memory;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Step;

/** A step, and what selection needs to know of the code after it. Cells and literals are given by their keys. */
final class Task {
    final Step step;
    /** The cells whose present values nothing needs once the inputs have been read. */
    final int[] spent;
    /** What need not stay in a register after the step. */
    final int[] dead;

    final boolean isCarryNeeded;
    /** Whether a test soon after it may be saved by the flags that it leaves. */
    final boolean flagsMatter;
    /** Whether the step before it changed in place the byte that it reads. */
    final boolean followsItsInput;

    private Task(ByteBlock block, int index, int[] spent, int[] dead, boolean isCarryNeeded) {
        List<Step> steps = block.steps();
        step = steps.get(index);
        this.spent = spent;
        this.dead = dead;
        this.isCarryNeeded = isCarryNeeded;
        int last = steps.size() - 1;
        flagsMatter = index < last && index >= last - 3 && steps.get(last).kind() == Step.Kind.TEST;
        followsItsInput = index > 0
                && !step.inputs().isEmpty()
                && steps.get(index - 1).outputs().indexOf(step.input(0)) == 0;
    }

    /** {@code literalsAfter} are worth keeping when the block ends. */
    static List<Task> of(ByteBlock block, LiveCells liveCells, BitSet literalsAfter, Contents contents) {
        List<Task> tasks = new ArrayList<>();
        BitSet live = liveCells.out(block);
        BitSet literals = (BitSet) literalsAfter.clone();
        boolean[] carried = block.carryNeededAfter();
        for (int i = block.steps().size() - 1; i >= 0; i--) {
            Step step = block.steps().get(i);
            List<Source> spent = new ArrayList<>();
            List<Source> dead = new ArrayList<>();
            step.forEachUse(cell -> {
                if (!live.get(cell.number()) || step.outputs().contains(cell)) {
                    spent.add(cell);
                }
                noteIfDead(cell, live, dead);
            });
            step.forEachDefinition(cell -> noteIfDead(cell, live, dead));
            if (step.output() instanceof Memory target) {
                target.forEachCell(cell -> spent.removeIf(cell::equals));
            }
            for (Source.Literal literal : loadedLiterals(step)) {
                if (!literals.get(literal.value())) {
                    literals.set(literal.value());
                    dead.add(literal);
                }
            }
            tasks.add(new Task(block, i, keys(spent, contents), keys(dead, contents), carried[i]));
            LiveCells.stepBack(live, step);
        }
        Collections.reverse(tasks);
        return tasks;
    }

    /** The literals that a step may want in a register. */
    static List<Source.Literal> loadedLiterals(Step step) {
        List<Source.Literal> literals = new ArrayList<>(0);
        for (int i = 0; i < step.inputs().size(); i++) {
            Source input = step.input(i) instanceof Memory.Indirect memory ? memory.index() : step.input(i);
            boolean isLoaded = i == 0 || !step.isArithmetic() || step.input(i) instanceof Memory;
            if (isLoaded && input instanceof Source.Literal literal) {
                literals.add(literal);
            }
        }
        if (step.output() instanceof Memory.Indirect memory && memory.index() instanceof Source.Literal literal) {
            literals.add(literal);
        }
        return literals;
    }

    private static void noteIfDead(Cell cell, BitSet live, List<Source> dead) {
        if (!live.get(cell.number())) {
            dead.add(cell);
        }
    }

    private static int[] keys(List<Source> sources, Contents contents) {
        int[] keys = new int[sources.size()];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = contents.key(sources.get(i));
        }
        return keys;
    }

    boolean spends(int key) {
        for (int each : spent) {
            if (each == key) {
                return true;
            }
        }
        return false;
    }
}

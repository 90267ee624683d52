package ual.backend.m6502.bytes;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/** A function in bytes. The blocks are in the order in which they will lie, and the first is the entry. */
public final class Routine {
    private final Signature signature;
    private final List<ByteBlock> blocks = new ArrayList<>();
    private final List<Cell> cells = new ArrayList<>();
    private double runs = 1;
    private boolean isInterrupting;

    public Routine(Signature signature) {
        this.signature = signature;
    }

    public Signature signature() {
        return signature;
    }

    public List<ByteBlock> blocks() {
        return blocks;
    }

    /** A guess at how often the program calls it. */
    public double runs() {
        return runs;
    }

    public void setRuns(double runs) {
        this.runs = runs;
    }

    /** Whether it runs in an interrupt handler. */
    public boolean isInterrupting() {
        return isInterrupting;
    }

    public void setInterrupting(boolean isInterrupting) {
        this.isInterrupting = isInterrupting;
    }

    /** All that were ever made. */
    public List<Cell> cells() {
        return cells;
    }

    public Cell newCell() {
        Cell cell = new Cell(cells.size());
        cells.add(cell);
        return cell;
    }

    /** Whether the step is a call that can lead back to this routine, and so overwrites its cells. */
    public boolean recursesAt(Step step) {
        return step.kind() == Step.Kind.CALL && signature.isInCycleWith(step.callee());
    }

    /** Drops the blocks that nothing reaches, and numbers the rest. */
    public void renumber() {
        Set<ByteBlock> reached = new HashSet<>(List.of(blocks.get(0)));
        Deque<ByteBlock> work = new ArrayDeque<>(List.of(blocks.get(0)));
        while (!work.isEmpty()) {
            for (ByteBlock.Exit exit : work.pop().exits()) {
                if (reached.add(exit.target())) {
                    work.push(exit.target());
                }
            }
        }
        blocks.retainAll(reached);
        for (int i = 0; i < blocks.size(); i++) {
            blocks.get(i).setNumber(i);
        }
    }

    /** By block number, with a block once for each of its exits. */
    public List<List<ByteBlock>> predecessors() {
        List<List<ByteBlock>> predecessors = new ArrayList<>();
        for (int i = 0; i < blocks.size(); i++) {
            predecessors.add(new ArrayList<>(2));
        }
        for (ByteBlock block : blocks) {
            for (ByteBlock.Exit exit : block.exits()) {
                predecessors.get(exit.target().number()).add(block);
            }
        }
        return predecessors;
    }

    /** By cell number, how many times a step or an exit reads each. */
    public int[] useCounts() {
        int[] counts = new int[cells.size()];
        for (ByteBlock block : blocks) {
            for (Step step : block.steps()) {
                step.forEachUse(cell -> counts[cell.number()]++);
            }
            for (ByteBlock.Exit exit : block.exits()) {
                for (Source argument : exit.arguments()) {
                    if (argument instanceof Cell cell) {
                        counts[cell.number()]++;
                    }
                }
            }
        }
        return counts;
    }

    /** Replaces cells in all steps and arguments. */
    public void replace(UnaryOperator<Source> replacement) {
        for (ByteBlock block : blocks) {
            for (Step step : block.steps()) {
                step.replace(replacement);
            }
            for (ByteBlock.Exit exit : block.exits()) {
                exit.arguments().replaceAll(replacement);
            }
        }
    }
}

package ual.backend.m6502.bytes;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/** A snapshot of which cells are still needed where, by cell number. The routine need not be in SSA form. */
public final class LiveCells {
    private final List<BitSet> liveIn = new ArrayList<>();

    public LiveCells(Routine routine) {
        int count = routine.cells().size();
        List<List<ByteBlock>> readers = new ArrayList<>();
        List<List<ByteBlock>> writers = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            readers.add(new ArrayList<>(0));
            writers.add(new ArrayList<>(1));
        }
        for (ByteBlock block : routine.blocks()) {
            liveIn.add(new BitSet());
            scan(block, readers, writers);
        }
        List<List<ByteBlock>> predecessors = routine.predecessors();
        int[] written = new int[routine.blocks().size()];
        Arrays.fill(written, -1);
        Deque<ByteBlock> work = new ArrayDeque<>();
        for (int cell = 0; cell < count; cell++) {
            for (ByteBlock writer : writers.get(cell)) {
                written[writer.number()] = cell;
            }
            work.addAll(readers.get(cell));
            while (!work.isEmpty()) {
                ByteBlock block = work.pop();
                if (!in(block).get(cell)) {
                    in(block).set(cell);
                    for (ByteBlock predecessor : predecessors.get(block.number())) {
                        if (written[predecessor.number()] != cell) {
                            work.push(predecessor);
                        }
                    }
                }
            }
        }
    }

    /** Without the block's own parameters. Not to be changed. */
    public BitSet in(ByteBlock block) {
        return liveIn.get(block.number());
    }

    /** A new set of what is live after the last step, the exit's arguments included. */
    public BitSet out(ByteBlock block) {
        BitSet live = new BitSet();
        for (ByteBlock.Exit exit : block.exits()) {
            live.or(in(exit.target()));
            for (Source argument : exit.arguments()) {
                if (argument instanceof Cell cell) {
                    live.set(cell.number());
                }
            }
        }
        return live;
    }

    /** Turns what is live after a step into what is live before it. */
    public static void stepBack(BitSet live, Step step) {
        step.forEachDefinition(cell -> live.clear(cell.number()));
        step.forEachUse(cell -> live.set(cell.number()));
    }

    private static void scan(ByteBlock block, List<List<ByteBlock>> readers, List<List<ByteBlock>> writers) {
        for (Cell parameter : block.parameters()) {
            note(writers, parameter, block);
        }
        for (Step step : block.steps()) {
            step.forEachUse(cell -> noteRead(readers, writers, cell, block));
            step.forEachDefinition(cell -> note(writers, cell, block));
        }
        for (ByteBlock.Exit exit : block.exits()) {
            for (Source argument : exit.arguments()) {
                if (argument instanceof Cell cell) {
                    noteRead(readers, writers, cell, block);
                }
            }
        }
    }

    private static void noteRead(
            List<List<ByteBlock>> readers, List<List<ByteBlock>> writers, Cell cell, ByteBlock block) {
        if (!endsWith(writers.get(cell.number()), block)) {
            note(readers, cell, block);
        }
    }

    private static void note(List<List<ByteBlock>> lists, Cell cell, ByteBlock block) {
        List<ByteBlock> list = lists.get(cell.number());
        if (!endsWith(list, block)) {
            list.add(block);
        }
    }

    private static boolean endsWith(List<ByteBlock> list, ByteBlock block) {
        return !list.isEmpty() && list.get(list.size() - 1).equals(block);
    }
}

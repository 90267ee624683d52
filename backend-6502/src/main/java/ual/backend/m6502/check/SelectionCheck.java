package ual.backend.m6502.check;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.Routine;
import ual.backend.m6502.bytes.Signature;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Step;
import ual.backend.m6502.isa.Resource;
import ual.backend.m6502.select.Line;
import ual.backend.m6502.select.SelectedRoutine;
import ual.backend.m6502.select.SelectedRoutine.BlockCode;
import ual.backend.m6502.select.SelectedRoutine.Held;
import ual.codegen.assembly.Label;

/**
 * Checks the instructions of a routine, and its allocation of A, X, Y and the flags, a block at a time. The processor
 * starts with made-up values where selection says that they are, and garbage everywhere else. It must do what the steps
 * do, take the same exit, and leave each live value where the next block expects it.
 */
public final class SelectionCheck {
    private static final int FEWEST_TRIALS = 2;
    /** For a block in which a line or an exit has still not run. */
    private static final int MOST_TRIALS = 12;

    private final SelectedRoutine selected;
    private final Routine routine;
    private final Terms terms = new Terms();
    private final LineProcessor processor;
    private final byte[] cells;
    private final BitSet starts = new BitSet();
    private final BitSet linesRun = new BitSet();
    private ByteBlock block;

    private SelectionCheck(SelectedRoutine selected) {
        this.selected = selected;
        routine = selected.routine();
        block = routine.blocks().get(0);
        cells = new byte[routine.cells().size()];
        Map<Label, Integer> positions = new HashMap<>();
        for (int i = 0; i < selected.lines().size(); i++) {
            if (selected.lines().get(i) instanceof Line.Mark mark) {
                positions.put(mark.label(), i);
            }
        }
        selected.blocks().forEach(code -> starts.set(code.start()));
        processor = new LineProcessor(terms, routine.signature(), selected.lines(), positions, cells.length);
    }

    public static void run(SelectedRoutine selected) {
        SelectionCheck check = new SelectionCheck(selected);
        selected.routine().blocks().forEach(check::checkBlock);
    }

    private void checkBlock(ByteBlock next) {
        block = next;
        BlockCode code = selected.blocks().get(block.number());
        BitSet exitsTaken = new BitSet();
        for (int trial = 0; trial < MOST_TRIALS; trial++) {
            World world = new World(Terms.mix(code.start(), trial), trial == 0 ? World.NO_FAVOURITE : favourite(trial));
            exitsTaken.set(runTrial(code, world));
            if (trial + 1 >= FEWEST_TRIALS
                    && linesRun.nextClearBit(code.start()) >= code.end()
                    && exitsTaken.nextClearBit(0) >= block.exits().size()) {
                break;
            }
        }
    }

    /** What the block compares with in the end, if that is a literal. */
    private int favourite(int trial) {
        List<Step> steps = block.steps();
        List<Source> inputs =
                steps.isEmpty() ? List.of() : steps.get(steps.size() - 1).inputs();
        return inputs.size() == 2 && inputs.get(1) instanceof Source.Literal literal ? literal.value() : trial;
    }

    /** Gives the exit that was taken. */
    private int runTrial(BlockCode code, World world) {
        World other = world.copy();
        StepMachine steps = new StepMachine(terms, world, cells, false);
        processor.reset(other);
        arrange(code, steps);
        long x = processor.x;
        long y = processor.y;

        block.steps().forEach(steps::run);
        int exit = steps.exitOf(block);
        if (exit > 0 && exit >= block.exits().size()) {
            return exit;
        }
        int position = code.start();
        do {
            linesRun.set(position);
            position = processor.run(position);
        } while (position != LineProcessor.END && !starts.get(position));

        require(world.digest() == other.digest(), "it stores, passes or returns something else");
        require(processor.brokenPromises() <= steps.brokenPromises(), "an instruction claims a range without cause");
        if (!block.exits().isEmpty()) {
            BlockCode next =
                    selected.blocks().get(block.exits().get(exit).target().number());
            require(position == next.start(), "it branches another way");
            requireArranged(next, steps);
        }
        if (!block.exits().isEmpty() || selected.lines().get(code.end() - 1) instanceof Line.Return) {
            require(processor.stack == null, "it leaves a byte on the stack");
            requireKept(x, y);
        }
        return exit;
    }

    private void arrange(BlockCode code, StepMachine steps) {
        for (int cell = code.live().nextSetBit(0); cell >= 0; cell = code.live().nextSetBit(cell + 1)) {
            cells[cell] = (byte) steps.world.given(-2 - cell);
            processor.setCell(cell, cells[cell]);
        }
        for (Held held : code.held()) {
            processor.set(held.register(), steps.read(held.source()));
            if (held.isDirty()) {
                processor.spoilCell(((Cell) held.source()).number());
            }
        }
        if (block.number() == 0) {
            processor.receive(routine.signature().parametersInRegisters(), selected.parameters());
        }
    }

    private void requireArranged(BlockCode next, StepMachine steps) {
        BitSet inMemory = (BitSet) next.live().clone();
        for (Held held : next.held()) {
            if (processor.get(held.register()) != steps.read(held.source())) {
                require(false, held.source() + " is not left in " + Resource.nameOf(held.register()));
            }
            if (held.isDirty()) {
                inMemory.clear(((Cell) held.source()).number());
            }
        }
        for (int cell = inMemory.nextSetBit(0); cell >= 0; cell = inMemory.nextSetBit(cell + 1)) {
            if (processor.cell(cell) != (cells[cell] & 0xFF)) {
                require(false, routine.cells().get(cell) + " is not left in memory");
            }
        }
    }

    private void requireKept(long x, long y) {
        Signature own = routine.signature();
        require(!own.keepsX() || processor.x == x, "it changes X, which its callers keep");
        require(!own.keepsY() || processor.y == y, "it changes Y, which its callers keep");
    }

    private void require(boolean condition, String fault) {
        if (!condition) {
            throw new IllegalStateException(
                    "bad selection for " + routine.signature().name() + ", block " + block.number() + ": " + fault);
        }
    }
}

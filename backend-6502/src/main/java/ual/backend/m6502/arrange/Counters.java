package ual.backend.m6502.arrange;

import java.util.ArrayList;
import java.util.List;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.Memory;
import ual.backend.m6502.bytes.Routine;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Step;
import ual.backend.m6502.bytes.Step.Kind;

/**
 * Makes a loop that counts up to a constant count up to 0 instead, which the increment tests by itself. The counter must
 * do nothing else but index static arrays, whose addresses take up the difference.
 */
final class Counters {
    /** The shifted reads mostly cross a page, at one cycle each, and the comparison took two. */
    private static final int MOST_READS = 2;

    private final int[] uses;
    private final List<List<ByteBlock>> predecessors;
    private final List<List<Step>> readers = new ArrayList<>();

    private Counters(Routine routine) {

        uses = routine.useCounts();
        predecessors = routine.predecessors();
        routine.cells().forEach(cell -> readers.add(new ArrayList<>(0)));
        for (ByteBlock block : routine.blocks()) {
            for (Step step : block.steps()) {
                step.forEachUse(cell -> readers.get(cell.number()).add(step));
            }
        }
    }

    static void endAtZero(Routine routine) {
        Counters counters = new Counters(routine);
        for (ByteBlock block : routine.blocks()) {
            int last = block.steps().size() - 1;
            if (block.loop() != null && last >= 0 && block.steps().get(last).kind() == Kind.EQUAL) {
                counters.consider(block, block.loop(), block.steps().get(last));
            }
        }
    }

    private void consider(ByteBlock block, ByteBlock.Loop loop, Step test) {
        List<ByteBlock> ways = predecessors.get(loop.header().number());
        ByteBlock latch = block.exits().get(0).target();
        if (ways.size() != 2
                || !ways.contains(latch)
                || loop.contains(block.exits().get(1).target())) {
            return;
        }
        int index = latch.exits().get(0).arguments().indexOf(test.input(0));
        List<Source> entering = loop.preheader().exits().get(0).arguments();
        if (index >= 0
                && test.input(0) instanceof Cell next
                && uses[next.number()] == 2
                && test.input(1) instanceof Source.Literal end
                && entering.get(index) instanceof Source.Literal start
                && start.value() < end.value()
                && onlyIndexesAndCounts(loop.header().parameters().get(index), next, block)) {
            Cell counter = loop.header().parameters().get(index);
            entering.set(index, Source.of(start.value() - end.value()));
            test.setKind(Kind.TEST);
            test.inputs().remove(1);
            for (Step reader : readers.get(counter.number())) {
                reader.inputs().replaceAll(source -> shifted(source, counter, end.value() - 256));
                reader.outputs().replaceAll(source -> shifted(source, counter, end.value() - 256));
                reader.forgetRange();
            }
        }
    }

    /** For steps that each have one use of the counter, as they do before loads are folded. */
    private boolean onlyIndexesAndCounts(Cell counter, Cell next, ByteBlock block) {
        int reads = 0;
        int increments = 0;
        for (Step step : readers.get(counter.number())) {
            if (step.kind() == Kind.ADD && next.equals(step.output()) && step.carry() == Step.Carry.CLEAR) {
                int position = block.steps().indexOf(step);
                increments += step.input(1).is(1) && position >= 0 && !block.carryNeededAfter()[position] ? 1 : 2;
            } else if (step.kind() != Kind.MOVE || step.input(0).equals(counter)) {
                return false;
            } else if (step.input(0) instanceof Memory.Direct read && read.data() != null) {
                reads++;
            } else if (!(step.output() instanceof Memory.Direct written && written.data() != null)) {
                return false;
            }
        }
        return increments == 1
                && reads <= MOST_READS
                && readers.get(counter.number()).size() == uses[counter.number()];
    }

    private static Source shifted(Source source, Cell counter, int distance) {
        return source instanceof Memory.Direct memory && memory.index().equals(counter)
                ? new Memory.Direct(memory.data(), memory.offset() + distance, counter, memory.access())
                : source;
    }
}

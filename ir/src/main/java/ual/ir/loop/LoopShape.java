package ual.ir.loop;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;

/** A loop with a preheader and one way back. */
public record LoopShape(Loops.Loop loop, Block preheader, Block latch, Edge back) {
    /** A counter that a {@link Op#CAN_STEP} at the end of the tester advances, once in each round. */
    public record Counter(Value value, Operand first, Block tester, Instruction test, Instruction advance) {
        public Operand step() {
            return test.operand(1);
        }

        public Operand limit() {
            return test.operand(2);
        }

        /** How many rounds it allows, or 0 if that is not constant. */
        public long rounds() {
            return first instanceof Constant.Int start
                            && step() instanceof Constant.Int stride
                            && limit() instanceof Constant.Int last
                            && stride.value() != 0
                    ? Math.max(((long) last.value() - start.value()) / stride.value() + 1, 0)
                    : 0;
        }
    }

    /** Null if the loop has another shape. */
    public static @Nullable LoopShape of(Loops.Loop loop, FlowGraph graph) {
        List<FlowGraph.Incoming> ways = graph.incoming(loop.header());
        if (ways.size() != 2 || ways.get(0).from().terminator().op() != Op.JUMP) {
            return null;
        }
        return new LoopShape(
                loop, ways.get(0).from(), ways.get(1).from(), ways.get(1).edge());
    }

    public Block header() {
        return loop.header();
    }

    public Edge entry() {
        return preheader.edges().get(0);
    }

    public boolean isInnermost(Loops loops) {
        return loop.blocks().stream().allMatch(block -> loop.equals(loops.around(block)));
    }

    public @Nullable Counter counter(FlowGraph graph) {
        if (latch.terminator().op() != Op.JUMP || graph.incoming(latch).size() != 1) {
            return null;
        }
        Block tester = graph.incoming(latch).get(0).from();
        Instruction branch = tester.terminator();
        Instruction test =
                branch.op() == Op.BRANCH && branch.operand(0) instanceof Value flag ? flag.definition() : null;
        if (test == null
                || test.op() != Op.CAN_STEP
                || !tester.instructions().contains(test)
                || !branch.edges().get(0).target().equals(latch)
                || loop.blocks().contains(branch.edges().get(1).target())) {
            return null;
        }
        for (int i = 0; i < header().parameters().size(); i++) {
            Value parameter = header().parameters().get(i);
            Instruction advance = back.arguments().get(i) instanceof Value next ? next.definition() : null;
            if (advance != null
                    && advance.op() == Op.STEP
                    && advance.operands().equals(test.operands())
                    && test.operand(0).equals(parameter)) {
                return new Counter(parameter, entry().arguments().get(i), tester, test, advance);
            }
        }
        return null;
    }

    /** The values that the loop defines. */
    public static Set<Operand> valuesOf(Loops.Loop loop) {
        Set<Operand> values = new HashSet<>();
        for (Block block : loop.blocks()) {
            values.addAll(block.parameters());
            block.instructions().forEach(instruction -> values.addAll(instruction.results()));
        }
        return values;
    }
}

package ual.ir.loop;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;
import ual.ir.pass.Simplifier;

/** Removes the counted loops that do nothing, and those that only add a constant amount to variables in each round. */
public final class IdleLoops {
    private IdleLoops() {}

    public static void run(Program program) {
        for (Function function : program.functions()) {
            while (Preheaders.add(function) && removeInnermost(function)) {
                Simplifier.run(function);
            }
        }
    }

    private static boolean removeInnermost(Function function) {
        FlowGraph graph = new FlowGraph(function);
        boolean changed = false;
        for (Loops.Loop loop : new Loops(graph).innermostFirst()) {
            LoopShape shape = loop.blocks().size() == 2 ? LoopShape.of(loop, graph) : null;
            LoopShape.Counter counter = shape == null ? null : shape.counter(graph);
            if (shape != null && counter != null && onlyAdds(shape, counter)) {
                skipToLastRound(function, shape, counter);
                changed = true;
            }
        }
        return changed;
    }

    private static boolean onlyAdds(LoopShape shape, LoopShape.Counter counter) {
        Set<Operand> varying = LoopShape.valuesOf(shape.loop());
        if (varying.contains(counter.limit())
                || (counter.rounds() == 0 && !counter.step().equals(Constant.ONE))) {
            return false;
        }
        for (Block block : shape.loop().blocks()) {
            if (!block.instructions().stream()
                    .allMatch(instruction -> instruction.isRemovable() || instruction.equals(block.terminator()))) {
                return false;
            }
        }
        for (int i = 0; i < shape.back().arguments().size(); i++) {
            Instruction sum = shape.back().arguments().get(i) instanceof Value next ? next.definition() : null;
            if (sum == null
                    || (sum.op() != Op.ADD && sum.op() != Op.STEP)
                    || !sum.operand(0).equals(shape.header().parameters().get(i))
                    || !(sum.operand(1) instanceof Constant.Int)) {
                return false;
            }
        }
        return true;
    }

    /** The body stays, to run once, since what follows may use its values. */
    private static void skipToLastRound(Function function, LoopShape shape, LoopShape.Counter counter) {
        List<Operand> arguments = shape.entry().arguments();
        Instruction jump = shape.preheader()
                .instructions()
                .remove(shape.preheader().instructions().size() - 1);
        Builder builder = new Builder(function, shape.preheader());
        builder.setPlace(jump.place());
        Operand skipped = counter.rounds() > 0
                ? Constant.of((int) (counter.rounds() - 1))
                : builder.integer(Op.SUB, counter.limit(), counter.first());
        for (int i = 0; i < arguments.size(); i++) {
            Instruction sum =
                    Objects.requireNonNull(((Value) shape.back().arguments().get(i)).definition());
            arguments.set(
                    i, builder.integer(Op.ADD, arguments.get(i), builder.integer(Op.MUL, skipped, sum.operand(1))));
        }
        builder.append(jump);
        counter.test().become(Op.COPY, Constant.ZERO);
    }
}

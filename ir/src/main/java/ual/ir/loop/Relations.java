package ual.ir.loop;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Range;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;
import ual.ir.graph.Uses;
import ual.ir.infer.Facts;

/** Uses {@link Inequalities} to decide comparisons, and to find the {@code while} loops that merely count. */
public final class Relations {
    private final Function function;
    private final Facts facts;
    private final FlowGraph graph;
    private final Inequalities inequalities;
    private final List<Runnable> changes = new ArrayList<>();

    private Relations(Function function, Facts facts) {
        this.function = function;
        this.facts = facts;
        graph = new FlowGraph(function);
        inequalities = new Inequalities(graph, facts);
    }

    /** The facts must be of the program as it is. */
    public static void run(Program program, Facts facts) {
        for (Function function : program.functions()) {
            Relations relations = new Relations(function, facts);
            relations.graph.blocks().forEach(relations::decideComparisons);
            List<Loops.Loop> loops = new Loops(relations.graph).innermostFirst();
            if (!loops.isEmpty()) {
                Uses uses = new Uses(function);
                loops.forEach(loop -> relations.findCounter(loop, uses));
            }
            relations.changes.forEach(Runnable::run);
        }
    }

    private void decideComparisons(Block block) {
        for (int i = 0; i < block.instructions().size(); i++) {
            Instruction test = block.instructions().get(i);
            if (!test.op().isComparison() || test.op().isCommutative() || !facts.isReachable(test)) {
                continue;
            }
            Inequalities.Point point = new Inequalities.Point(block, i, null);
            int gap = test.op() == Op.LT || test.op() == Op.ULT ? 1 : 0;
            boolean isSigned = test.op() == Op.LT || test.op() == Op.LE;
            if ((isSigned
                            || facts.at(test, 0).range().min() >= 0
                            || inequalities.proves(Constant.ZERO, test.operand(0), 0, point))
                    && inequalities.proves(test.operand(0), test.operand(1), -gap, point)) {
                changes.add(() -> confirm(test, block));
            } else if (isSigned && inequalities.proves(test.operand(1), test.operand(0), gap - 1, point)) {
                changes.add(() -> test.become(Op.COPY, Constant.ZERO));
            }
        }
    }

    /** A check stays as an assumption: ranges alone would not know afterwards that its index is narrow. */
    private static void confirm(Instruction test, Block block) {
        for (Instruction user : block.instructions()) {
            if ((user.op() == Op.CHECK || user.op() == Op.ASSUME)
                    && user.operand(0).equals(test.result())) {
                user.become(Op.ASSUME, test.result());
                return;
            }
        }
        test.become(Op.COPY, Constant.ONE);
    }

    /** Looks for a last test of the form {@code i + step < bound}, or its mirror image, with {@code i} inside the bound. */
    private void findCounter(Loops.Loop loop, Uses uses) {
        List<FlowGraph.Incoming> ways = graph.incoming(loop.header());
        FlowGraph.Incoming back = ways.get(ways.size() - 1);
        Instruction branch = back.from().terminator();
        Instruction test =
                branch.op() == Op.BRANCH && branch.operand(0) instanceof Value flag ? flag.definition() : null;
        if (test == null || !ordersAsSigned(test) || !back.from().instructions().contains(test)) {
            return;
        }
        boolean goesOnIfTrue = branch.edges().get(0).equals(back.edge());
        int gap = (test.op() == Op.LT || test.op() == Op.ULT) == goesOnIfTrue ? 1 : 0;
        Set<Operand> varying = LoopShape.valuesOf(loop);
        for (int side = 0; side < 2; side++) {
            Operand next = test.operand(side);
            Operand bound = test.operand(1 - side);
            int position = back.edge().arguments().indexOf(next);
            Instruction sum = next instanceof Value value ? value.definition() : null;
            if (sum == null || position < 0 || sum.op() != Op.ADD || uses.count(next) != 2 || varying.contains(bound)) {
                continue;
            }
            Operand counter = loop.header().parameters().get(position);
            boolean isUp = (side == 0) == goesOnIfTrue;
            Range steps = facts.at(sum, 1).range();
            Inequalities.Point point = new Inequalities.Point(
                    back.from(), back.from().instructions().size() - 1, null);
            if (sum.operand(0).equals(counter)
                    && !varying.contains(sum.operand(1))
                    && (isUp ? steps.min() > 0 : steps.max() < 0)
                    && inequalities.cannotWrap(sum)
                    && (isUp
                            ? inequalities.proves(counter, bound, -gap, point)
                            : staysAbove(counter, bound, gap, sum, point))) {
                changes.add(() -> count(back, position, sum, bound, isUp ? -gap : gap));
            }
        }
    }

    private boolean ordersAsSigned(Instruction test) {
        return switch (test.op()) {
            case LT, LE -> true;
            case ULT, ULE ->
                facts.isReachable(test)
                        && facts.at(test, 0).range().min() >= 0
                        && facts.at(test, 1).range().min() >= 0;
            default -> false;
        };
    }

    private boolean staysAbove(Operand counter, Operand bound, int gap, Instruction sum, Inequalities.Point point) {
        return (long) facts.range(bound).max() + gap <= facts.at(sum, 0).range().min()
                || inequalities.proves(bound, counter, -gap, point);
    }

    private void count(FlowGraph.Incoming back, int position, Instruction sum, Operand bound, int toLimit) {
        Instruction branch =
                back.from().instructions().remove(back.from().instructions().size() - 1);
        Builder builder = new Builder(function, back.from());
        builder.setPlace(branch.place());
        Operand[] operands = {sum.operand(0), sum.operand(1), builder.integer(Op.ADD, bound, Constant.of(toLimit))};
        branch.operands().set(0, builder.integer(Op.CAN_STEP, operands));
        builder.append(branch);
        builder.moveTo(function.addBlock());
        back.edge().arguments().set(position, builder.integer(Op.STEP, operands));
        builder.jump(back.edge().target(), back.edge().arguments());
        branch.edges().remove(back.edge());
        branch.edges().add(0, Edge.to(builder.block()));
    }
}

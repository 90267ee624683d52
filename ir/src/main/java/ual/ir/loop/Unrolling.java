package ual.ir.loop;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import ual.ir.Access;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Copier;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Instruction;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Range;
import ual.ir.Value;
import ual.ir.graph.CallGraph;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;
import ual.ir.graph.SsaConstruction;
import ual.ir.pass.CodeSize;
import ual.ir.pass.Duplication;
import ual.ir.pass.Heat;
import ual.ir.pass.Simplifier;

/**
 * Writes out the rounds of a small inner loop with a constant count: all of them if they are few, or else two or four for
 * each test. It spends a budget, on the most deeply nested loops of a function first.
 */
public final class Unrolling {
    private static final int MOST_ROUNDS = 16;
    private static final int LEAN_SHARE = 4;
    /** The test, its branch and the step. */
    private static final int OVERHEAD = 3;

    private static final int LARGEST_GROUP = 24;

    /** A copy or a fill. The test of a counter of one byte is too quick to matter beside more. */
    private static final int LARGEST_BYTE_ROUND = 5;

    /** The code of a round that vanishes once the counter is a constant, and the time saved on what stays. */
    private record Folded(int size, int saving) {}

    private record Plan(LoopShape shape, LoopShape.Counter counter, int copies) {}

    private final Machine machine;
    private final Goal goal;
    private int budget;

    private Unrolling(Machine machine, Goal goal) {
        this.machine = machine;
        this.goal = goal;
        budget = machine.costs().unrolledProgram();
    }

    /** Tells whether anything changed. */
    public static boolean run(Program program, Machine machine, Goal goal, boolean isLean) {
        Unrolling pass = new Unrolling(machine, goal);
        pass.budget /= isLean ? LEAN_SHARE : 1;
        Set<Function> hot = new Heat(new CallGraph(program), isLean).functions();
        boolean changed = false;
        for (Function function : program.functions()) {
            changed |= pass.unrollIn(function, hot.contains(function));
        }
        return changed;
    }

    private boolean unrollIn(Function function, boolean isHot) {
        if (!Preheaders.add(function)) {
            return false;
        }
        FlowGraph graph = new FlowGraph(function);
        Loops loops = new Loops(graph);
        List<Loops.Loop> deepestFirst = new ArrayList<>(loops.innermostFirst());
        deepestFirst.sort(Comparator.comparingInt(loop -> -loop.depth()));
        List<Plan> plans = new ArrayList<>();
        for (Loops.Loop loop : deepestFirst) {
            LoopShape shape = LoopShape.of(loop, graph);
            LoopShape.Counter counter = shape == null || !shape.isInnermost(loops) ? null : shape.counter(graph);
            int copies = counter == null ? 0 : copies(loop, counter, isHot || loop.depth() > 1);
            if (shape != null && counter != null && copies > 0) {
                plans.add(new Plan(shape, counter, copies));
            }
        }
        if (plans.isEmpty()) {
            return false;
        }
        Duplication.isolate(
                function,
                plans.stream().map(plan -> plan.shape().loop().blocks()).toList());
        plans.forEach(plan -> unroll(function, plan));
        SsaConstruction.run(function);
        Simplifier.run(function);
        return true;
    }

    /** Arithmetic on the counter and constants, and reads of ROM at such places, become constants themselves. */
    private Folded foldedBy(Loops.Loop loop, Value counter) {
        Set<Operand> known = new HashSet<>(Set.of(counter));
        Predicate<Operand> isKnown = operand -> operand instanceof Constant || known.contains(operand);
        int size = 0;
        int saving = 0;
        for (Block block : loop.blocks()) {
            for (Instruction instruction : block.instructions()) {
                Op op = instruction.op();
                boolean readsRom =
                        instruction.attribute() instanceof Access access && access.space() == Access.Space.ROM;
                if ((op.isArithmetic() || readsRom || op == Op.BRANCH)
                        && instruction.operands().stream().allMatch(isKnown)) {
                    known.addAll(instruction.results());
                    size += CodeSize.of(instruction);
                } else if ((op == Op.SHL || op == Op.SHR || op == Op.USHR) && known.contains(instruction.operand(1))) {
                    saving += machine.costs().variableShift();
                }
            }
        }
        return new Folded(Math.max(size, OVERHEAD), saving);
    }

    private int copies(Loops.Loop loop, LoopShape.Counter counter, boolean isHot) {
        long rounds = counter.rounds();
        int size = CodeSize.of(loop.blocks()) - OVERHEAD;
        if (rounds == 0 || rounds == 1 || rounds * size <= size + OVERHEAD) {
            return (int) (rounds <= MOST_ROUNDS ? rounds : 0);
        }
        if (goal != Goal.SPEED
                || loop.blocks().stream()
                        .flatMap(block -> block.instructions().stream())
                        .anyMatch(this::isSlow)) {
            return 0;
        }
        int copies = 0;
        boolean countsInAByte = countsInAByte(counter);
        Folded folded = foldedBy(loop, counter.value());
        int left = Math.max(size + OVERHEAD - folded.size(), 1);
        long allowed = machine.costs().unrolledLoop() + rounds * (folded.size() - OVERHEAD + folded.saving());
        if (isHot && rounds <= MOST_ROUNDS && rounds * left <= allowed) {
            copies = (int) rounds;
            size = left;
        } else if (size <= machine.costs().groupedRound()
                && !countsInAByte
                && (isHot || rounds >= 200)
                && loop.blocks().size() == 2
                && Math.abs((long) ((Constant.Int) counter.step()).value()) <= Integer.MAX_VALUE / 4) {
            copies = rounds % 4 == 0 && 4 * size <= LARGEST_GROUP
                    ? 4
                    : rounds % 2 == 0 && 2 * size <= LARGEST_GROUP ? 2 : 0;
        } else if (countsInAByte
                && isHot
                && size <= LARGEST_BYTE_ROUND
                && loop.blocks().size() == 2
                && counter.step().equals(Constant.ONE)
                && Range.between(0, 250 - rounds).contains(((Constant.Int) counter.first()).value())) {
            copies = IntStream.of(4, 3, 2)
                    .filter(group -> rounds % group == 0)
                    .findFirst()
                    .orElse(0);
        }
        if (copies * size > budget) {
            return 0;
        }
        budget -= copies * size;
        return copies;
    }

    /** Beside this, the loop's own cost is nothing. */
    private boolean isSlow(Instruction instruction) {
        return switch (instruction.op()) {
            case CALL, DIV, MOD -> true;
            case NATIVE ->
                instruction.isBarrier()
                        || instruction.operands().size() < 2
                        || !instruction.results().isEmpty();
            case MUL -> !machine.hasMultiplier() && instruction.operand(1) instanceof Value;
            default -> false;
        };
    }

    /** The original blocks serve as the first round, and each copy follows the one before. */
    private void unroll(Function function, Plan plan) {
        LoopShape shape = plan.shape();
        LoopShape.Counter counter = plan.counter();
        List<Block> blocks = List.copyOf(shape.loop().blocks());
        List<Copier> rounds = new ArrayList<>(List.of(new Copier()));
        for (int i = 1; i < plan.copies(); i++) {
            rounds.add(new Copier());
            function.blocks().addAll(rounds.get(i).copy(blocks));
        }
        int step = ((Constant.Int) counter.step()).value();
        long total = counter.rounds();
        boolean isChained = plan.copies() < total
                && countsInAByte(counter)
                && machine.costs().hasShortIndex();
        int position = shape.header().parameters().indexOf(counter.value());
        for (int i = 0; i < plan.copies(); i++) {
            Copier round = rounds.get(i);
            boolean isLast = i == plan.copies() - 1;
            Instruction test = definitionOf(round.copyOf(counter.test().result()));
            Instruction advance = definitionOf(round.copyOf(counter.advance().result()));
            Edge back = round.copyOf(shape.latch()).edges().get(0);
            back.setTarget(rounds.get(isLast ? 0 : i + 1).copyOf(shape.header()));
            if (isChained) {
                // An index register goes up by one far more cheaply than by more.
                if (!isLast) {
                    test.become(Op.COPY, Constant.ONE);
                    advance.become(Op.ADD, round.copyOf(counter.value()), Constant.of(step));
                }
            } else if (isLast && plan.copies() < total) {
                int last = ((Constant.Int) counter.first()).value() + (int) (total - plan.copies()) * step;
                Operand[] operands = {counter.value(), Constant.of(step * plan.copies()), Constant.of(last)};
                test.become(Op.CAN_STEP, operands);
                advance.become(Op.STEP, operands);
            } else {
                test.become(Op.COPY, isLast ? Constant.ZERO : Constant.ONE);
                advance.become(Op.ADD, counter.value(), Constant.of(step * (i + 1)));
            }
            back.arguments().set(position, advance.result());
        }
    }

    private static Instruction definitionOf(Operand operand) {
        return Objects.requireNonNull(((Value) operand).definition());
    }

    private boolean countsInAByte(LoopShape.Counter counter) {
        return machine.wordBytes() == 1 && counter.rounds() <= 256;
    }
}

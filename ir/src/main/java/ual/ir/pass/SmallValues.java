package ual.ir.pass;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Range;
import ual.ir.Value;
import ual.ir.graph.CallGraph;
import ual.ir.graph.SsaConstruction;
import ual.ir.infer.Facts;

/**
 * Gives a busy block that divides a 32-bit value, or shifts by any count, a second copy for when that is small and not negative.
 * Positions and counts nearly always are, though nothing proves it, and the next inference narrows all of the copy.
 */
public final class SmallValues {
    private static final Range NARROW = new Range(-0x8000, 0xFFFF);

    /** Leaves room for a sum of two in 16 bits. */
    private static final int SMALL = 0x8000;

    private static final Range COUNTS = new Range(0, Integer.SIZE - 1);

    private static final int LARGEST_COPY = 24;
    private static final int MOST_GUARDS = 3;

    private final Facts facts;
    private final boolean hasWideShifts;
    private int budget;

    private SmallValues(Facts facts, Machine machine) {
        this.facts = facts;
        hasWideShifts = machine.wordBytes() > 1;
        budget = machine.costs().unrolledProgram();
    }

    public static void run(Program program, Facts facts, Machine machine, boolean isLean) {

        SmallValues pass = new SmallValues(facts, machine);
        Heat heat = new Heat(new CallGraph(program), isLean);
        for (Function function : program.functions()) {
            List<Edge> quickWays = new ArrayList<>();
            heat.blocksOf(function).forEach(block -> pass.guard(function, block, quickWays));
            if (!quickWays.isEmpty()) {
                Duplication.isolate(
                        function,
                        quickWays.stream().map(way -> List.of(way.target())).toList());
                quickWays.forEach(way -> Duplication.copyTarget(function, way));
                SsaConstruction.run(function);
            }
        }
    }

    /** Splits the block before its first wide division or shift, and adds the edge that is to get a copy of the rest. */
    private void guard(Function function, Block block, List<Edge> quickWays) {
        List<Instruction> code = block.instructions();
        int first = 0;
        while (first < code.size() && !isWideDivision(code.get(first)) && !isWideShift(code.get(first))) {
            first++;
        }
        List<Instruction> rest = code.subList(first, code.size());
        Set<Operand> dividends = new LinkedHashSet<>();
        for (Instruction division : rest) {
            Operand root = isWideDivision(division) ? rootOf(division.operand(0), rest) : null;
            if (root != null && dividends.size() < MOST_GUARDS) {
                dividends.add(root);
            }
        }
        Operand count =
                !rest.isEmpty() && isWideShift(rest.get(0)) ? rest.get(0).operand(1) : null;
        if (count != null) {
            dividends.add(count);
        }
        int size = rest.stream().mapToInt(CodeSize::of).sum();
        if (dividends.isEmpty() || size > Math.min(LARGEST_COPY, budget)) {
            return;
        }
        budget -= size;
        // The low bits of a quotient by a power of two need only a sign that is known.
        boolean areShifts = rest.stream()
                .filter(this::isWideDivision)
                .allMatch(division -> isShift(division) && (division.op() == Op.MOD || isMasked(division, rest)));
        Block tail = function.addBlock();
        tail.instructions().addAll(rest);
        rest.clear();
        Builder builder = new Builder(function, block);
        builder.setPlace(tail.instructions().get(0).place());
        for (Operand dividend : dividends) {
            Block small = function.addBlock();
            builder.branch(
                    dividend.equals(count)
                            ? builder.integer(Op.ULT, dividend, Constant.of(Integer.SIZE))
                            : areShifts
                                    ? builder.integer(Op.LE, Constant.ZERO, dividend)
                                    : builder.integer(Op.ULT, dividend, Constant.of(SMALL)),
                    small,
                    tail);
            builder.block().edges().get(1).markSeldom();
            builder.moveTo(small);
        }
        builder.jump(tail);
        quickWays.add(builder.block().edges().get(0));
    }

    private boolean isWideShift(Instruction instruction) {
        Op op = instruction.op();
        if ((op != Op.SHL && op != Op.SHR && op != Op.USHR) || !facts.isReachable(instruction)) {
            return false;
        }
        Range counts = facts.at(instruction, 1).range();
        return !COUNTS.contains(counts) && counts.contains(1);
    }

    private boolean isWideDivision(Instruction instruction) {
        return (instruction.op() == Op.DIV || instruction.op() == Op.MOD)
                && facts.isReachable(instruction)
                && (!hasWideShifts || (instruction.operand(1) instanceof Constant.Int && !isShift(instruction)))
                && !NARROW.contains(facts.at(instruction, 0).range())
                && facts.at(instruction, 0).range().contains(1);
    }

    /** The value from before the split to which the dividend adds only constants; null if there is none. */
    private static @Nullable Operand rootOf(Operand dividend, List<Instruction> rest) {
        Instruction sum = dividend instanceof Value value ? value.definition() : null;
        if (sum == null || !rest.contains(sum)) {
            return dividend;
        }
        return sum.op() == Op.ADD && sum.operand(1) instanceof Constant.Int ? rootOf(sum.operand(0), rest) : null;
    }

    private static boolean isShift(Instruction division) {
        return division.operand(1) instanceof Constant.Int divisor
                && divisor.value() > 0
                && Integer.bitCount(divisor.value()) == 1;
    }

    private static boolean isMasked(Instruction division, List<Instruction> rest) {
        return rest.stream()
                .anyMatch(use -> (use.op() == Op.AND || (use.op() == Op.MOD && isShift(use)))
                        && use.operand(0).equals(division.result()));
    }
}

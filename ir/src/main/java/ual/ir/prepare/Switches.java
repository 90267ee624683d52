package ual.ir.prepare;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Instruction;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.infer.RangeArithmetic;

/** Lowers a switch to a table where its keys are dense, and to a binary search, perhaps among tables, elsewhere. */
public final class Switches {
    private static final int LONGEST_CHAIN = 3;
    private static final int LARGEST_TABLE = 128;
    private static final int MOST_SLOTS_FOR_A_KEY = 3;

    private record Case(int key, Block target) {}

    private final Function function;
    private final Ranges ranges;
    private final Instruction original;
    private final Operand value;
    private final Block otherwise;
    private final int fewestInTable;

    private Switches(Function function, Ranges ranges, Instruction original, Goal goal) {

        this.function = function;
        this.ranges = ranges;
        this.original = original;
        value = original.operand(0);
        otherwise = Branches.targetWithoutArguments(
                function, original, original.edges().get(original.edges().size() - 1));
        fewestInTable = goal == Goal.SPEED ? 5 : 6;
    }

    public static void lower(Function function, Ranges ranges, Machine machine, Goal goal) {
        for (Block block : List.copyOf(function.blocks())) {
            Instruction end = block.terminator();
            if (!(end.attribute() instanceof Attribute.Keys keys)) {
                continue;
            }
            Range range = ranges.at(end, 0);
            List<Case> cases = new ArrayList<>();
            for (int i = 0; i < keys.values().size(); i++) {
                if (range.contains(keys.values().get(i))) {
                    cases.add(new Case(
                            keys.values().get(i),
                            Branches.targetWithoutArguments(
                                    function, end, end.edges().get(i))));
                }
            }
            cases.sort(Comparator.comparingInt(Case::key));
            block.instructions().remove(block.instructions().size() - 1);
            Switches lowering = new Switches(function, ranges, end, goal);
            if (machine.wordBytes() == 1
                    && cases.size() > 1
                    && Type.holding(range).bytes() > 1
                    && cases.stream().allMatch(one -> Type.U8.range().contains(one.key()))) {
                lowering.chooseAmongBytes(block, cases, range);
            } else {
                lowering.choose(block, cases, range);
            }
        }
    }

    /** Tests the high bytes once. */
    private void chooseAmongBytes(Block block, List<Case> cases, Range range) {
        Builder builder = new Builder(function, block);
        builder.setPlace(original.place());
        Block small = function.addBlock();
        builder.branch(compute(builder, Op.ULT, range, 1 << Byte.SIZE), small, otherwise);
        choose(small, cases, range.intersect(Type.U8.range()));
    }

    private void choose(Block block, List<Case> cases, Range range) {
        Builder builder = new Builder(function, block);
        builder.setPlace(original.place());
        if (cases.isEmpty() || range.isConstant()) {
            builder.jump(cases.isEmpty() ? otherwise : cases.get(0).target());
            return;
        }
        Range keys = new Range(cases.get(0).key(), cases.get(cases.size() - 1).key());
        if (cases.size() >= fewestInTable && fitsTable(keys, cases)) {
            table(builder, cases, fitsTable(range, cases) && size(range) <= size(keys) + 4 ? range : keys, range);
        } else if (cases.size() <= LONGEST_CHAIN) {
            Block rest = function.addBlock();
            Case first = cases.get(0);
            builder.branch(compute(builder, Op.EQ, range, first.key()), first.target(), rest);
            choose(rest, cases.subList(1, cases.size()), range.without(first.key()));
        } else {
            int middle = cases.size() / 2;
            int pivot = cases.get(middle).key();
            Block below = function.addBlock();
            Block above = function.addBlock();
            builder.branch(compute(builder, range.min() < 0 ? Op.LT : Op.ULT, range, pivot), below, above);
            choose(below, cases.subList(0, middle), new Range(range.min(), pivot - 1));
            choose(above, cases.subList(middle, cases.size()), new Range(pivot, range.max()));
        }
    }

    private static long size(Range range) {
        return (long) range.max() - range.min() + 1;
    }

    private static boolean fitsTable(Range slots, List<Case> cases) {
        return size(slots) <= Math.min(LARGEST_TABLE, (long) MOST_SLOTS_FOR_A_KEY * cases.size());
    }

    private void table(Builder builder, List<Case> cases, Range wanted, Range range) {
        // A slot or two for nothing is cheaper than a subtraction.
        Range slots = wanted.min() > 0 && wanted.min() <= 2 && wanted.max() < LARGEST_TABLE
                ? new Range(0, wanted.max())
                : wanted;
        int count = (int) size(slots);
        Operand slot = slots.min() == 0 ? value : compute(builder, Op.SUB, range, slots.min());
        if (!slots.contains(range)) {
            Block inside = function.addBlock();
            Instruction test = builder.emit(Op.ULT, slot, Constant.of(count));
            ranges.note(test, value, range);
            test.addResult(new Value(Type.I32)).setRange(Range.FLAG);
            builder.branch(test.result(), inside, otherwise);
            builder.moveTo(inside);
        }
        List<Integer> keys = new ArrayList<>();
        List<Edge> edges = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            keys.add(i);
            edges.add(Edge.to(otherwise));
        }
        cases.forEach(one -> edges.get(one.key() - slots.min()).setTarget(one.target()));
        Instruction jump = builder.emit(Op.SWITCH, new Attribute.Keys(keys), slot);
        jump.edges().addAll(edges);
        ranges.note(jump, slot, new Range(0, count - 1));
    }

    private Value compute(Builder builder, Op op, Range range, int constant) {
        Instruction instruction = builder.emit(op, value, Constant.of(constant));
        ranges.note(instruction, value, range);
        Value result = instruction.addResult(new Value(Type.I32));
        result.setRange(RangeArithmetic.apply(op, range, Range.of(constant)));
        return result;
    }
}

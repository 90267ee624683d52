package ual.testbench.operations;

import static ual.testbench.operations.Batch.spelling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import ual.ir.Arithmetic;
import ual.ir.Goal;
import ual.ir.Op;
import ual.ir.Range;
import ual.ir.Type;
import ual.testbench.Chip;

/** Every way of selecting an operation, against {@link Arithmetic}, on values at the edges of what each way accepts. */
@ParameterizedClass
@EnumSource(Chip.class)
class EdgeOperationsTest {
    private static final int[] EDGES = IntStream.of(
                    0, 1, 2, 3, 7, 8, 10, 31, 127, 128, 255, 256, 510, 511, 1000, 4096, 65_535, 65_536, 0x1234567)
            .flatMap(number -> IntStream.of(number, -number, Integer.MIN_VALUE + (number & 1), Integer.MAX_VALUE))
            .distinct()
            .toArray();
    private static final int[] COUNTS = {0, 1, 7, 8, 16, 24, 31};
    private static final int[] UNUSED = {0};
    private static final Set<Op> DEAR = Set.of(Op.MUL, Op.DIV, Op.MOD, Op.SHL, Op.SHR, Op.USHR);
    private static final boolean IS_THOROUGH = Boolean.getBoolean("ual.thorough");
    private static final int STEPS_A_FUNCTION = 10;

    /** Lines that compute %r from %a and %b, and what that must be. Each ~ in them becomes the step's number. */
    private record Step(String lines, IntBinaryOperator expected) {
        Step asBranch(String conditionType) {
            return new Step(
                    lines.replace("%r~ =", "%c~: " + conditionType + " =")
                            + "\nbranch %c~, yes~, no~\nyes~:\njump join~(1)\nno~:\njump join~(0)\njoin~(%r~):",
                    (a, b) -> expected.applyAsInt(a, b) != 0 ? 1 : 0);
        }
    }

    /** Steps that run on each pair of a left and a right. The range is the left's. */
    private record Sweep(List<Step> steps, Range range, int[] lefts, int[] rights) {}

    @Parameter
    Chip chip = Chip.C64;

    private final List<Sweep> sweeps = new ArrayList<>();
    private int batches;

    @ParameterizedTest
    @EnumSource(names = {"ADD", "SUB", "MUL", "AND", "OR", "XOR", "EQ", "NE", "LT", "LE", "ULT", "ULE"})
    void binaryOperations(Op op) {
        addBinary(op, Range.ALL, EDGES, EDGES);
        if (op == Op.LT || op == Op.LE || op == Op.AND) {
            check(op);
            addBinary(op, Type.U16.range(), within(Type.U16.range(), EDGES), EDGES);
        }
        check(op);
    }

    @ParameterizedTest
    @EnumSource(names = {"SHL", "SHR", "USHR"})
    void shiftsAndTheMasksOnThem(Op op) {
        addBinary(op, Range.ALL, EDGES, COUNTS);
        List<Step> masked = new ArrayList<>();
        for (int count : COUNTS) {
            for (int mask : new int[] {1, 0xFF, 0xFFF, 0xFFFF, 0xFFFFFF, Integer.MAX_VALUE}) {
                masked.add(new Step(
                        "%s~ = " + spelling(op) + " %a, " + count + "\n%r~ = and %s~, " + mask,
                        (a, b) -> Arithmetic.apply(op, a, count) & mask));
            }
        }
        add(masked, Range.ALL, EDGES, UNUSED);
        check(op);
    }

    @ParameterizedTest
    @EnumSource(names = {"DIV", "MOD"})
    void divisionInEveryRange(Op op) {
        int[] divisors = Arrays.stream(EDGES).filter(divisor -> divisor != 0).toArray();
        Random random = new Random(1);
        int[] dividends = IntStream.concat(
                        Arrays.stream(EDGES), IntStream.range(0, 31).map(shift -> random.nextInt() >> shift))
                .toArray();
        for (Range range : List.of(
                Range.ALL, Range.NATURAL, new Range(0, 5), new Range(0, 511), Type.U16.range(), Type.I8.range())) {
            addBinary(op, range, within(range, dividends), divisors);
            check(op);
        }
    }

    @Test
    void patternsOfSeveralOperations() {
        List<Step> steps = List.of(
                new Step("%u = shl %a, 5\n%d = ushr %a, 27\n%r~ = or %d, %u", (a, b) -> Integer.rotateLeft(a, 5)),
                new Step("%n = xor %a, -1\n%r~ = and %n, %b", (a, b) -> ~a & b),
                new Step("%r~ = sext8 %a", (a, b) -> (byte) a),
                new Step("%r~ = sext16 %a", (a, b) -> (short) a),
                new Step(
                        "%odd = or %b, 1\n%m = mod %a, %odd\n%q = div %a, %odd\n%r~ = xor %m, %q",
                        (a, b) -> (a % (b | 1)) ^ (a / (b | 1))));
        add(steps, Range.ALL, EDGES, EDGES);
        check(Op.DIV);
    }

    private static int[] within(Range range, int[] values) {
        return IntStream.concat(IntStream.of(range.min(), range.max()), Arrays.stream(values))
                .filter(range::contains)
                .toArray();
    }

    /** With two variables, and with a constant on either side. */
    private void addBinary(Op op, Range range, int[] lefts, int[] rights) {
        String start = "%r~ = " + spelling(op) + " ";
        add(forms(op, List.of(new Step(start + "%a, %b", (a, b) -> Arithmetic.apply(op, a, b)))), range, lefts, rights);
        List<Step> constantRight = constants(op, rights)
                .mapToObj(right -> new Step(start + "%a, " + right, (a, b) -> Arithmetic.apply(op, a, right)))
                .toList();
        add(forms(op, constantRight), range, lefts, UNUSED);
        if (!op.isCommutative() && range.equals(Range.ALL)) {
            List<Step> constantLeft = constants(op, EDGES)
                    .mapToObj(left -> new Step(start + left + ", %b", (a, b) -> Arithmetic.apply(op, left, b)))
                    .toList();
            add(forms(op, constantLeft), range, UNUSED, rights);
        }
    }

    /** The 6502's code takes several times as long to make and to prove, so there each batch has a third of them. */
    private IntStream constants(Op op, int[] all) {
        int stride = chip == Chip.C64 && !IS_THOROUGH && all.length > COUNTS.length ? 3 : 1;
        return IntStream.range(0, all.length)
                .filter(i -> (i + op.ordinal() + batches) % stride == 0)
                .map(i -> all[i]);
    }

    /** What can decide a branch is tried that way too. */
    private List<Step> forms(Op op, List<Step> values) {
        List<Step> steps = new ArrayList<>(values);
        if (op.isComparison() || op == Op.AND) {
            values.forEach(step -> steps.add(step.asBranch(Batch.typeOn(chip, op == Op.AND ? Type.I32 : Type.U8))));
        }
        return steps;
    }

    private void add(List<Step> steps, Range range, int[] lefts, int[] rights) {
        for (int first = 0; first < steps.size(); first += STEPS_A_FUNCTION) {
            sweeps.add(new Sweep(
                    steps.subList(first, Math.min(steps.size(), first + STEPS_A_FUNCTION)), range, lefts, rights));
        }
    }

    /** The goals take turns, but for the operations whose code they change most. */
    private void check(Op op) {
        Batch batch = new Batch(chip, "");
        sweeps.forEach(sweep -> batch.add(function(sweep), hash(sweep)));
        boolean isForSpeed = (op.ordinal() + batches++) % 2 == 0;
        batch.check(isForSpeed ? Goal.SPEED : Goal.SIZE);
        if (IS_THOROUGH || (chip != Chip.C64 && DEAR.contains(op))) {
            batch.check(isForSpeed ? Goal.SIZE : Goal.SPEED);
        }
        sweeps.clear();
    }

    private static int hash(Sweep sweep) {
        int hash = 0;
        for (int a : sweep.lefts()) {
            for (int b : sweep.rights()) {
                for (Step step : sweep.steps()) {
                    hash = Batch.mix(hash, step.expected().applyAsInt(a, b));
                }
            }
        }
        return hash;
    }

    private String function(Sweep sweep) {
        StringBuilder body = new StringBuilder();
        int count = 0;
        for (Step step : sweep.steps()) {
            body.append((step.lines() + "\n%hash" + (count + 1) + " = call @mix %hash~, %r~\n")
                    .replace("~", Integer.toString(count++)));
        }
        Range rights = Arrays.stream(sweep.rights())
                .mapToObj(Range::of)
                .reduce(Range::union)
                .orElseThrow();
        return Chip.words("lefts#", sweep.lefts())
                + Chip.words("rights#", sweep.rights())
                + """
                function @case#() -> i32 {
                  jump outer(0, 0)
                outer(%i: INDEX, %before):
                  jump inner(0, %before)
                inner(%j: INDEX, %hash0):
                  %a: LEFT &lefts#, %i
                  %b: RIGHT &rights#, %j
                BODY
                  %nextJ: INDEX = add %j, 4
                  %moreJ: FLAG = ne %nextJ, END_J
                  branch %moreJ, againJ, doneJ
                againJ:
                  jump inner(%nextJ, HASH)
                doneJ:
                  %nextI: INDEX = add %i, 4
                  %moreI: FLAG = ne %nextI, END_I
                  branch %moreI, againI, doneI
                againI:
                  jump outer(%nextI, HASH)
                doneI:
                  return HASH
                }
                """.replace("INDEX", Batch.typeOn(chip, Type.U16))
                        .replace("FLAG", Batch.typeOn(chip, Type.U8))
                        .replace("LEFT", load(sweep.range()))
                        .replace("RIGHT", load(rights))
                        .replace("END_J", Integer.toString(4 * sweep.rights().length))
                        .replace("END_I", Integer.toString(4 * sweep.lefts().length))
                        .replace("HASH", "%hash" + count)
                        .replace("BODY", body);
    }

    private String load(Range range) {
        String type = Batch.typeOn(chip, Type.holding(range));
        return type + " " + range.min() + ".." + range.max() + " = load " + type + " [rom]";
    }
}

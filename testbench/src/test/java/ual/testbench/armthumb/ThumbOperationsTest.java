package ual.testbench.armthumb;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import ual.ir.Arithmetic;
import ual.ir.Op;
import ual.ir.Range;

/** Every way of selecting an operation, against {@link Arithmetic}, on values at the edges of what each way accepts. */
class ThumbOperationsTest {
    private static final int[] EDGES = IntStream.of(
                    0, 1, 2, 3, 7, 8, 10, 31, 127, 128, 255, 256, 510, 511, 1000, 4096, 65_535, 65_536, 0x1234567)
            .flatMap(number -> IntStream.of(number, -number, Integer.MIN_VALUE + (number & 1), Integer.MAX_VALUE))
            .distinct()
            .toArray();
    private static final int[] COUNTS = {0, 1, 7, 8, 16, 24, 31};

    /** Lines that compute %r from %a and %b, and what that must be. */
    private record Case(String body, Range range, int[] lefts, int[] rights, IntBinaryOperator expected) {}

    private final List<Case> cases = new ArrayList<>();

    private static String name(Op op) {
        return op.name().toLowerCase(Locale.ROOT);
    }

    private static String asBranch(String condition) {
        return condition.replace("%r =", "%c =")
                + "\nbranch %c, yes, no\nyes:\njump join(1)\nno:\njump join(0)\njoin(%r):";
    }

    private void addBinary(Op op, Range range, int[] lefts, int[] rights) {
        List<Case> plain = new ArrayList<>();
        String start = "%r = " + name(op) + " ";
        plain.add(new Case(start + "%a, %b", range, lefts, rights, (a, b) -> Arithmetic.apply(op, a, b)));
        for (int right : rights) {
            plain.add(new Case(
                    start + "%a, " + right, range, lefts, new int[1], (a, b) -> Arithmetic.apply(op, a, right)));
        }
        for (int left : op.isCommutative() || !range.equals(Range.ALL) ? new int[0] : EDGES) {
            plain.add(new Case(
                    start + left + ", %b", range, new int[1], rights, (a, b) -> Arithmetic.apply(op, left, b)));
        }
        cases.addAll(plain);
        if (op.isComparison() || op == Op.AND) {
            for (Case each : plain) {
                IntBinaryOperator truth = (a, b) -> each.expected().applyAsInt(a, b) != 0 ? 1 : 0;
                cases.add(new Case(asBranch(each.body()), range, each.lefts(), each.rights(), truth));
            }
        }
    }

    private static int[] within(Range range, int[] values) {
        return IntStream.concat(IntStream.of(range.min(), range.max()), Arrays.stream(values))
                .filter(range::contains)
                .toArray();
    }

    @ParameterizedTest
    @EnumSource(names = {"ADD", "SUB", "MUL", "AND", "OR", "XOR", "EQ", "NE", "LT", "LE", "ULT", "ULE"})
    void binaryOperations(Op op) {
        addBinary(op, Range.ALL, EDGES, EDGES);
        if (op == Op.LT || op == Op.LE || op == Op.AND) {
            addBinary(op, new Range(0, 65_535), within(new Range(0, 65_535), EDGES), EDGES);
        }
        check();
    }

    @ParameterizedTest
    @EnumSource(names = {"SHL", "SHR", "USHR"})
    void shiftsAndTheMasksOnThem(Op op) {
        addBinary(op, Range.ALL, EDGES, COUNTS);
        for (int count : COUNTS) {
            for (int mask : new int[] {1, 0xFF, 0xFFF, 0xFFFF, 0xFFFFFF, Integer.MAX_VALUE}) {
                String body = "%s = " + name(op) + " %a, " + count + "\n%r = and %s, " + mask;
                cases.add(
                        new Case(body, Range.ALL, EDGES, new int[1], (a, b) -> Arithmetic.apply(op, a, count) & mask));
            }
        }
        check();
    }

    @ParameterizedTest
    @EnumSource(names = {"DIV", "MOD"})
    void divisionInEveryRange(Op op) {
        int[] divisors = Arrays.stream(EDGES).filter(divisor -> divisor != 0).toArray();
        Random random = new Random(1);
        int[] scattered =
                IntStream.range(0, 31).map(shift -> random.nextInt() >> shift).toArray();
        int[] dividends =
                IntStream.concat(Arrays.stream(EDGES), Arrays.stream(scattered)).toArray();
        for (Range range : List.of(
                Range.ALL,
                Range.NATURAL,
                new Range(0, 5),
                new Range(0, 511),
                new Range(0, 65_535),
                new Range(-128, 127))) {
            addBinary(op, range, within(range, dividends), divisors);
            check();
        }
    }

    @Test
    void patternsOfSeveralOperations() {
        String rotation = "%u = shl %a, 5\n%d = ushr %a, 27\n%r = or %d, %u";
        cases.add(new Case(rotation, Range.ALL, EDGES, new int[1], (a, b) -> Integer.rotateLeft(a, 5)));
        cases.add(new Case("%n = xor %a, -1\n%r = and %n, %b", Range.ALL, EDGES, EDGES, (a, b) -> ~a & b));
        cases.add(new Case("%r = sext8 %a", Range.ALL, EDGES, new int[1], (a, b) -> (byte) a));
        cases.add(new Case("%r = sext16 %a", Range.ALL, EDGES, new int[1], (a, b) -> (short) a));
        String both = "%d = or %b, 1\n%m = mod %a, %d\n%q = div %a, %d\n%r = xor %m, %q";
        cases.add(new Case(both, Range.ALL, EDGES, EDGES, (a, b) -> (a % (b | 1)) ^ (a / (b | 1))));
        check();
    }

    /** Each case is a function that sums a hash of its results, and the status is the number of the first wrong one. */
    private void check() {
        for (int start = 0; start < cases.size(); start += 200) {
            List<Case> batch = cases.subList(start, Math.min(cases.size(), start + 200));
            StringBuilder text = new StringBuilder();
            StringBuilder main = new StringBuilder("function @start() {\n");
            for (int i = 0; i < batch.size(); i++) {
                text.append(function(i, batch.get(i)));
                main.append(
                        """
                        %h# = call @case#
                        %ok# = eq %h#, HASH
                        branch %ok#, next#, wrong#
                        wrong#:
                        native "exit" #
                        unreachable
                        next#:
                        """.replace("#", Integer.toString(i)).replace("HASH", Integer.toString(hash(batch.get(i)))));
            }
            text.append(main).append("native \"exit\" 255\nunreachable\n}\n");
            ThumbRuns.assertExits(
                    text,
                    255,
                    "the cases from " + start + ", such as " + batch.get(0).body());
        }
        cases.clear();
    }

    private static int hash(Case each) {
        int hash = 0;
        for (int a : each.lefts()) {
            for (int b : each.rights()) {
                hash = (hash * 31) + each.expected().applyAsInt(a, b);
            }
        }
        return hash;
    }

    private static String function(int number, Case each) {
        return ThumbRuns.words("lefts" + number, each.lefts())
                + ThumbRuns.words("rights" + number, each.rights())
                + """
                function @case#() -> i32 {
                  jump outer(0, 0)
                outer(%i, %before):
                  jump inner(0, %before)
                inner(%j, %hash):
                  %a: i32 RANGE = load i32 [rom] &lefts#, %i
                  %b = load i32 [rom] &rights#, %j
                  BODY
                  %scaled = mul %hash, 31
                  %after = add %scaled, %r
                  %nextJ = add %j, 4
                  %moreJ = ne %nextJ, RIGHTS
                  branch %moreJ, againJ, doneJ
                againJ:
                  jump inner(%nextJ, %after)
                doneJ:
                  %nextI = add %i, 4
                  %moreI = ne %nextI, LEFTS
                  branch %moreI, againI, doneI
                againI:
                  jump outer(%nextI, %after)
                doneI:
                  return %after
                }
                """.replace("#", Integer.toString(number))
                        .replace(
                                "RANGE",
                                each.range().min() + ".." + each.range().max())
                        .replace("RIGHTS", Integer.toString(4 * each.rights().length))
                        .replace("LEFTS", Integer.toString(4 * each.lefts().length))
                        .replace("BODY", each.body());
    }
}

package ual.ir.infer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import ual.ir.Arithmetic;
import ual.ir.Op;
import ual.ir.Range;

class RangeArithmeticTest {
    private static final int TRIES = 40_000;
    private final Random random = new Random(1);

    private record Member(int value, Range range) {}

    private int nearAnEdge() {
        int edge = random.nextInt(3) == 0 ? 0 : 1 << random.nextInt(32);
        return (random.nextInt(3) == 0 ? -edge : edge) + random.nextInt(7) - 3;
    }

    private Member member() {
        int[] three = {nearAnEdge(), nearAnEdge(), nearAnEdge()};
        Arrays.sort(three);
        int value = three[random.nextInt(3)];
        return new Member(value, random.nextInt(4) == 0 ? Range.of(value) : new Range(three[0], three[2]));
    }

    @ParameterizedTest
    @EnumSource(from = "ADD", to = "ULE")
    void theResultHoldsWhatAnyMembersGive(Op op) {
        for (int i = 0; i < TRIES; i++) {
            Member a = member();
            Member b = member();
            int result = Arithmetic.apply(op, a.value, b.value);
            assertThat(RangeArithmetic.apply(op, a.range, b.range).contains(result))
                    .as("%s %s %s", op, a, b)
                    .isTrue();
        }
    }

    @ParameterizedTest
    @EnumSource(from = "EQ", to = "ULE")
    void anOutcomeNeverRulesOutTheValuesThatGaveIt(Op op) {
        for (int i = 0; i < TRIES; i++) {
            Member a = member();
            Member b = member();
            boolean outcome = Arithmetic.apply(op, a.value, b.value) == 1;
            Range left = Comparisons.refine(op, outcome, true, Fact.of(a.range), Fact.of(b.range))
                    .range();
            Range right = Comparisons.refine(op, outcome, false, Fact.of(b.range), Fact.of(left))
                    .range();
            assertThat(left.contains(a.value) && right.contains(b.value))
                    .as("%s %s %s", op, a, b)
                    .isTrue();
        }
    }

    @Test
    void masksAndRemaindersBoundAnyInteger() {
        assertThat(RangeArithmetic.apply(Op.AND, Range.ALL, Range.of(0xFF))).isEqualTo(new Range(0, 0xFF));
        assertThat(RangeArithmetic.apply(Op.MOD, Range.ALL, Range.of(10))).isEqualTo(new Range(-9, 9));
        assertThat(RangeArithmetic.apply(Op.OR, new Range(0, 255), Range.of(256)))
                .isEqualTo(new Range(256, 511));
    }
}

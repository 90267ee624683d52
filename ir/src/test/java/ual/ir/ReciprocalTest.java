package ual.ir;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReciprocalTest {
    @ParameterizedTest
    @ValueSource(longs = {0, 99, 255, 32_768, 65_535, 1L << 31})
    void theQuotientIsExactWhereTheErrorIsGreatest(long greatest) {
        Random random = new Random(greatest);
        for (int round = 0; round < 2000; round++) {
            int divisor = round < 1000 ? round + 2 : Math.max(2, random.nextInt() >>> (1 + random.nextInt(24)));
            Reciprocal reciprocal = Reciprocal.of(divisor, greatest);
            for (long dividend :
                    List.of(greatest, Math.max(0, greatest / divisor * divisor - 1), greatest / divisor * divisor)) {
                BigInteger product = BigInteger.valueOf(dividend).multiply(BigInteger.valueOf(reciprocal.factor()));
                assertThat(product.shiftRight(reciprocal.shift()).longValueExact())
                        .isEqualTo(dividend / divisor);
            }
        }
    }
}

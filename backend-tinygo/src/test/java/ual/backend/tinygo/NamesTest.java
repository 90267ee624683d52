package ual.backend.tinygo;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NamesTest {
    private final Names names = new Names(GoBoard.HOST.helpers()::isReserved);

    @ParameterizedTest
    @CsvSource({
        "main.draw, draw",
        "text.Concat$2, textConcat",
        "2DUP, t2DUP",
        "+!, t",
        "func, func2",
        "int32, int32_2",
        "_, _2",
        "os, os2",
        "reserve, reserve2"
    })
    void aNameStaysAsNearAsGoAndTheHelpersAllow(String wanted, String given) {
        assertThat(names.fresh(wanted)).isEqualTo(given);
    }

    @Test
    void noNameIsGivenTwice() {
        assertThat(Stream.of("t", "t2", "t", "t3", "t2", "main.t").map(names::fresh))
                .containsExactly("t", "t2", "t3", "t3_2", "t2_2", "t4");
    }
}

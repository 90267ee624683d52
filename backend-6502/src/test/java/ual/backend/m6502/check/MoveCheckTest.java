package ual.backend.m6502.check;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import ual.backend.m6502.CodeText;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Resource;

class MoveCheckTest {
    private static void checkSwap(String code) {
        CodeText text = new CodeText();
        Instruction first = text.instruction("lda 4");
        Instruction second = text.instruction("lda 5");
        MoveCheck.run(
                List.of(new MoveCheck.Move(first, second), new MoveCheck.Move(second, first)),
                text.parse(code).stream().map(Instruction.class::cast).toList(),
                Resource.A | Resource.X | Resource.FLAGS);
    }

    @Test
    void movesThatKeepWhatIsLivePass() {
        assertThatCode(() -> checkSwap("php; pha; lda 4; ldy 5; sta 5; sty 4; pla; plp"))
                .doesNotThrowAnyException();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            php; ldy 4; sty 5; ldy 5; sty 4; plp              | a byte does not arrive
            php; lda 4; ldy 5; sta 5; sty 4; plp              | A is lost
            php; ldx 4; ldy 5; stx 5; sty 4; plp              | X is lost
            pha; lda 4; ldy 5; sta 5; sty 4; pla              | the zero flag is lost
            php; pha; lda 4; ldy 5; sta 5; sty 4; pla; plp; clc | the carry is lost""")
    void othersFail(String code, String fault) {
        assertThatThrownBy(() -> checkSwap(code)).hasMessageContaining(fault);
    }
}

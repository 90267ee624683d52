package ual.backend.m6502.check;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import ual.backend.m6502.CodeText;

/** In each row, {@code %s} in the code stands first for the old instructions and then for the new. */
class PeepholeCheckTest {
    private static void check(String code, String old, String now) {
        CodeText text = new CodeText();
        PeepholeCheck.run("test", text.parse(code.formatted(old)), text.parse(code.formatted(now)), Set.of());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cmp #9; bcs out; %s; out:; rts                  | clc; adc #1        | adc #1
            cmp #9; bcc out; %s; out:; rts                  | clc; adc #2        | adc #1
            cmp #9; bne out; %s; out:; rts                  | sec; sbc 4         | sbc 4
            sec; sbc #1 !; %s; rts                          | sec; sbc 4         | sbc 4
            lda 900,x; cpx #0; bne out; %s; out:; rts       | lda 900,x; sta 5   | sta 5
            sta 4; sta 900,x; %s; rts                       | lda 4; sta 5       | sta 5
            cpx #0; %s; txa; eor #3; rts                    | bne on; ldx #0; on: | on:
            ldx #4; stx 5; %s; stx 6; rts                   | ldx #5             | inx
            lda #1; %s                                      | jsr Other; rts     | jmp Other
            lda #1; %s; far:; rts                           | jmp far; brk       | bne far; brk""")
    void aSoundChangePasses(String code, String old, String now) {
        assertThatCode(() -> check(code, old, now)).doesNotThrowAnyException();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cmp #9; bcc out; %s; out:; rts                  | clc; adc #1        | adc #1
            sec; sbc #1; %s; rts                            | sec; sbc 4         | sbc 4
            cmp #9; bcc join; clc; join:; %s; rts           | sec; rol           | rol
            cmp #9; bcs join; sec; inx; sta 4; join:; %s; rts | lda 4; sta 5     | sta 5
            lda 900; inc 899,x; %s; rts                     | lda 900; sta 5     | sta 5
            lda 900,x; inx; %s; rts                         | lda 900,x; sta 5   | sta 5
            lda 4; sty 5; jsr Other; %s; rts                | ldy 5; sty 6       | sty 6
            lda 900 ?; %s; rts                              | lda 900 ?; sta 5   | sta 5
            lda 4; ldx 5; %s; beq out; inc 6; out:; rts     | lda 4; sta 7       | sta 7
            ldx #0; top:; inx; cpx #9; bne top; %s; rts     | lda #9             | lda #8
            ldy #0; top:; %s; sty 900; iny; dex; bne top; rts | ldy #0; sta 4  | sta 4
            lda 4; %s; far:; rts                            | jmp far; brk       | bne far; brk
            lda #1; %s; rts                                 | jsr One            | jsr Other
            pha; %s; rts                                    | pla; sta 4         | sta 4""")
    void anUnsoundChangeFails(String code, String old, String now) {
        assertThatThrownBy(() -> check(code, old, now)).hasMessageContaining("bad optimisation of test");
    }
}

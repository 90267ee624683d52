package ual.backend.avr.emit;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import ual.backend.avr.isa.Branch;
import ual.backend.avr.isa.Jump;
import ual.backend.avr.isa.Literal;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Plain;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.flow.Line;
import ual.ir.Place;

/** Each row is a routine, a right change to it, and a wrong one that looks much like it. */
class ChecksTest {
    private final Checks checks = new Checks(true, new Label("test"));
    private final Map<String, Label> labels = new HashMap<>();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        subi 24 255; sbci 25 255; ret             | adiw 24 1; ret                        | adiw 24 2; ret
        subi 24 1; sbc 25 2; sbc 26 2; ret        | sbiw 24 1; sbc 26 2; ret              | sbiw 24 1; sub 26 2; ret
        subi 24 255; sbci 25 255; sbci 26 255; ret | subi 24 255; sbci 25 255; sbci 26 255; ret | adiw 24 1; sbci 26 255; ret
        subi 20 1; sbc 21 2; cp 21 2; cpc 20 2; breq a; inc 3; a:; ret | subi 20 1; sbc 21 2; breq a; inc 3; a:; ret | subi 20 1; sbc 21 2; cp 21 2; breq a; inc 3; a:; ret
        add 20 4; adc 21 5; cp 21 2; breq a; inc 3; a:; ret | add 20 4; adc 21 5; breq a; inc 3; a:; ret | add 20 4; adc 21 5; brlo a; inc 3; a:; ret
        dec 20; out 4 63; cp 20 2; breq a; inc 3; a:; ret | dec 20; out 4 63; cpse 20 2; inc 3; a:; ret | dec 20; out 4 63; breq a; inc 3; a:; ret
        mov 4 6; mov 8 5; mov 5 7; ret            | mov 8 5; movw 4 6; ret                | movw 4 6; mov 8 5; ret
        ldi 20 7; a:; ldi 20 7; ldi 21 1; dec 3; brne a; ret | ldi 20 7; a:; ldi 21 1; dec 3; brne a; ret | ldi 20 7; a:; dec 3; brne a; ret
        mov 4 3; a:; mov 5 4; mov 4 3; dec 3; brne a; ret | mov 4 3; a:; mov 5 4; mov 4 3; mov 4 3; dec 3; brne a; ret | mov 4 3; a:; mov 5 3; mov 4 3; dec 3; brne a; ret
        cp 3 4; breq a; inc 5; a:; brlo b; inc 6; b:; ret | cp 3 4; breq a; inc 5; a:; brlo b; inc 6; b:; ret | cpse 3 4; inc 5; a:; brlo b; inc 6; b:; ret
        sts 3 256; lds 4 257; mov 5 2; ret        | sts 3 256; ldi 5 0; lds 4 257; ret    | lds 4 257; sts 3 256; mov 5 2; ret
        """)
    void otherInstructionsMustHaveTheSameEffects(String before, String right, String wrong) {
        assertThatCode(() -> checks.sameEffects("pass", parse(before), lines -> parse(right)))
                .doesNotThrowAnyException();
        assertThatThrownBy(() -> checks.sameEffects("pass", parse(before), lines -> parse(wrong)))
                .hasMessageStartingWith("pass in test leaves other effects");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        breq a; rjmp b; a:; inc 3; b:; ret        | brne b; inc 3; b:; ret                | breq b; inc 3; b:; ret
        breq a; inc 3; ret; a:; rjmp away         | breq away; inc 3; ret                 | breq elsewhere; inc 3; ret
        breq a; inc 3; dec 4; ret; a:; dec 4; ret | breq a; inc 3; a:; dec 4; ret         | breq a; a:; inc 3; dec 4; ret
        breq a; dec 4; ret; a:; dec 4; ret        | dec 4; ret                            | ret
        breq a; inc 3; a:; breq b; inc 4; b:; ret | breq b; inc 3; breq b; inc 4; b:; ret | breq b; inc 3; inc 4; b:; ret
        breq a; ret; a:; rjmp b; b:; rjmp a       | a:; breq a; ret                       | ret
        breq a; ret; a:; inc 3                    | brne b; rjmp a; b:; ret; a:; inc 3    | breq a; b:; ret; a:; inc 3; rjmp b
        """)
    void otherJumpsMustKeepThePaths(String before, String right, String wrong) {
        assertThatCode(() -> checks.samePaths("pass", parse(before), lines -> parse(right)))
                .doesNotThrowAnyException();
        assertThatThrownBy(() -> checks.samePaths("pass", parse(before), lines -> parse(wrong)))
                .hasMessageStartingWith("pass in test changes a path");
    }

    private List<Line> parse(String text) {
        return Arrays.stream(text.split("; ", -1))
                .map(each -> new Line(item(each.split(" ", -1)), Place.NOWHERE))
                .toList();
    }

    private Item item(String[] words) {
        if (words[0].endsWith(":")) {
            return labels.computeIfAbsent(words[0].replace(":", ""), Label::new);
        }
        Opcode opcode = Opcode.valueOf(words[0].toUpperCase(Locale.ROOT));
        if (opcode.isRelative()) {
            Label target = labels.computeIfAbsent(words[1], Label::new);
            return opcode == Opcode.RJMP ? Jump.to(target) : Branch.on(opcode, target);
        }
        int first = words.length > 1 ? Integer.parseInt(words[1]) : 0;
        int second = words.length > 2 ? Integer.parseInt(words[2]) : 0;
        return opcode.width('R') > 0 ? Plain.of(opcode, first, second) : Plain.of(opcode, first, Literal.of(second));
    }
}

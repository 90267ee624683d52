package ual.ir.eval;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import ual.ir.Costs;
import ual.ir.Machine;
import ual.ir.text.IrParser;

class EvaluatorTest {
    private static final Machine AVR = new Machine(1, 2, 2048, 0x100, 0, true, true, Costs.NONE);
    private static final Machine ARM = new Machine(4, 4, 16384, 0x100, 0, false, true, Costs.NONE);

    private static Outcome run(Machine machine, String level, String declarations, String... body) {
        String text =
                "level " + level + "\n" + declarations + "\nfunction @start() {\n" + String.join("\n", body) + "\n}\n";
        return new Evaluator(IrParser.parse(text), machine)
                .withStepLimit(100_000)
                .run();
    }

    @Test
    void printsAndExits() {
        Outcome outcome = run(
                AVR,
                "machine",
                "data @t rom 2 = \"hi\"",
                "%c: u8 = load u8 [rom +1] &t, 0",
                "native \"put\" %c",
                "%s: u8 = add %c, 200",
                "native \"exit\" %s",
                "unreachable");
        assertThat(outcome.problem()).isNull();
        assertThat(outcome.output()).isEqualTo("i");
        assertThat(outcome.status()).isEqualTo(('i' + 200) % 256);
    }

    @Test
    void catchesAnAccessPastItsDatum() {
        Outcome outcome = run(AVR, "memory", "data @t rom 2 = \"hi\"", "%c = load u8 [rom +0] &t, 2", "unreachable");
        assertThat(outcome.problem()).startsWith("an access at byte 2 of t").contains("at load");
    }

    @Test
    void catchesAWildStore() {
        Outcome outcome = run(AVR, "memory", "", "store u8 [ram +0] 0x700, 0, 1", "unreachable");
        assertThat(outcome.problem()).startsWith("a wild access at 0x700");
    }

    @Test
    void needsAlignmentOnlyOnWideMachines() {
        String[] body = {"%v = load i32 [volatile] 0x1001, 0", "native \"exit\" %v", "unreachable"};
        assertThat(run(ARM, "memory", "", body).problem()).startsWith("an unaligned access");
        assertThat(run(AVR, "memory", "", body).problem()).isNull();
    }

    @Test
    void catchesAFalseRange() {
        assertThat(run(AVR, "machine", "", "%n: u8 0..1 = add 1, 1", "unreachable")
                        .problem())
                .contains("is 2, outside");
    }

    @Test
    void stopsAtTheStepLimit() {
        assertThat(run(AVR, "memory", "", "jump again", "again:", "jump again").problem())
                .isEqualTo(Outcome.STEP_LIMIT);
    }

    @Test
    void reportsAFaultWithoutARuntime() {
        Outcome outcome = run(AVR, "dynamic", "", "%a: any = array_of 1, 2", "%x: any = get %a, 2, 7", "unreachable");
        assertThat(outcome.output()).isEqualTo("error: index out of range at 7\n");
        assertThat(outcome.status()).isEqualTo(70);
    }

    @Test
    void catchesAFaultWhereNoneCanBe() {
        Outcome outcome = run(AVR, "dynamic", "", "%a: any = array_of 1, 2", "%x: any = get %a, 2, 0", "unreachable");
        assertThat(outcome.problem()).startsWith("what cannot fault does");
    }

    @Test
    void endsEndlessRecursionWithAFault() {
        Outcome outcome = run(AVR, "dynamic", "function @f() {\ncall @f\nreturn\n}", "call @f", "unreachable");
        assertThat(outcome.output()).isEqualTo("error: call stack overflow\n");
    }
}

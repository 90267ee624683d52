package ual.ir.prepare;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import ual.ir.Goal;
import ual.ir.Machine;
import ual.ir.Program;
import ual.ir.eval.Evaluator;
import ual.ir.pass.PassTests;
import ual.ir.pipeline.Schedule;
import ual.ir.text.IrParser;
import ual.ir.text.IrPrinter;

class PreparationTest {
    private static String prepared(Machine machine, String body) {
        String text = "level memory\ndata @a zeroed 1024\nfunction @start() {\n%x = native \"get\"\n" + body
                + "native \"exit\" 0\nunreachable\n}";
        return PassTests.after(program -> PassTests.run(Schedule.PREPARE, program, machine, Goal.SPEED), text);
    }

    private static String fill(int last, String value) {
        return """
                  jump loop(0)
                loop(%i):
                  store u8 &a, %i, VALUE
                  %more = can_step %i, 1, LAST
                  branch %more, latch, done
                latch:
                  %next = step %i, 1, LAST
                  jump loop(%next)
                done:
                """.replace("LAST", "" + last).replace("VALUE", value);
    }

    private static String choice(List<Integer> keys, String arm) {
        StringBuilder text = new StringBuilder("switch " + keys.toString().replace(",", "") + " %x");
        keys.forEach(key -> text.append(", k" + key));
        text.append(", join(0)\n");
        keys.forEach(key -> text.append("k" + key + ":\n" + arm + "\n jump join(" + 7 * key + ")\n"));
        return text + "join(%v):\n native \"put\" %v\n";
    }

    @Test
    void aCounterThatEndsAt255IsAByte() {
        assertThat(prepared(PassTests.MOS, fill(255, "%i")))
                .containsPattern("ne %\\w+, 0")
                .doesNotContain("16");
    }

    @Test
    void aPointerTakesOverFromACounter() {
        assertThat(prepared(PassTests.THUMB, fill(999, "0")))
                .containsPattern("ne %\\w+, &a\\+1000")
                .doesNotContain("%i");
    }

    @Test
    void onlyTheBytesThatAreUsedAreComputed() {
        String body = "%y = mul %x, %x\n %z = shr %y, 8\n store u8 &a, 0, %z\n";
        assertThat(prepared(PassTests.AVR, body)).contains("%x: u16 =", "%y: u16 = mul", "%z: u8 = shr");
    }

    @Test
    void aSignedDivisionByAPowerOfTwoRoundsTowardZero() {
        Program program =
                IrParser.parse(prepared(PassTests.AVR, "%n = sub 0, %x\n %q = div %n, 4\n native \"put\" %q\n"));
        assertThat(IrPrinter.print(program)).doesNotContain("div");
        assertThat(new Evaluator(program, PassTests.AVR)
                        .withInput(new byte[] {7})
                        .run()
                        .output())
                .isEqualTo("\u00ff");
    }

    @Test
    void aDenseSwitchIsATableAndASparseOneASearch() {
        List<Integer> dense = List.of(10, 11, 12, 14, 15, 16);
        assertThat(prepared(PassTests.AVR, choice(dense, "native \"arm\""))).contains("switch [0 1 2 3 4 5 6]");
        assertThat(prepared(PassTests.AVR, choice(dense, "")))
                .contains("data @start.cases rom 7")
                .doesNotContain("switch");
        assertThat(prepared(PassTests.AVR, choice(List.of(1, 10, 100, 1000, 2000, 3000), "")))
                .contains("lt %x, 1000")
                .doesNotContain("switch");
    }
}

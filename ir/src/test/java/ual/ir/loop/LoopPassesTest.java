package ual.ir.loop;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import ual.ir.Goal;
import ual.ir.infer.Facts;
import ual.ir.pass.PassTests;
import ual.ir.pass.Simplifier;

class LoopPassesTest {
    /** A loop of {@code %i} from 0 to {@code %last}, which the setup defines. */
    private static String loop(String setup, String body) {
        return """
                level memory
                function @fail() {
                  unreachable
                }
                function @start() {
                  %x = native "get"
                  %n = and %x, 1023
                SETUP
                  %enters = le 0, %last
                  branch %enters, loop(0, 0), done(0)
                loop(%i, %sum):
                BODY
                  %sum2 = add %sum, 3
                  %more = can_step %i, 1, %last
                  branch %more, latch, done(%sum2)
                latch:
                  %next = step %i, 1, %last
                  jump loop(%next, %sum2)
                done(%total):
                  native "exit" %total
                  unreachable
                }
                """.replace("SETUP", setup).replace("BODY", body);
    }

    private static String related(String text) {
        return PassTests.after(
                program -> {
                    Relations.run(program, Facts.infer(program, PassTests.AVR));
                    Simplifier.run(program);
                },
                text);
    }

    @Test
    void anIndexBelowTheLengthNeedsNoCheck() {
        String check = "%ok = ult %i, %n\n check @fail %ok";
        assertThat(related(loop("%last = add %n, -1", check))).doesNotContain("check");
        assertThat(related(loop("%last = copy %n", check))).contains("check");
    }

    @Test
    void aCheckMovesOutOnlyIfNothingIsSeenBeforeIt() {
        String check = "%ok = ult %n, 9\n check @fail %ok\n";
        String print = "native \"put\" %i\n";
        assertThat(PassTests.after(InvariantMotion::run, loop("%last = copy 7", check + print)))
                .containsSubsequence("check", "(%i, %sum):");
        assertThat(PassTests.after(InvariantMotion::run, loop("%last = copy 7", print + check)))
                .containsSubsequence("(%i, %sum):", "check");
    }

    @Test
    void aVolatileLoadStaysInItsLoop() {
        assertThat(PassTests.after(InvariantMotion::run, loop("%last = copy 7", "%v = load u8 [volatile] 9, 0")))
                .containsSubsequence("(%i, %sum):", "load");
    }

    @Test
    void aLoopThatOnlyAddsBecomesAProduct() {
        assertThat(PassTests.after(IdleLoops::run, loop("%last = add %n, -1", "")))
                .contains("mul")
                .doesNotContain("step");
    }

    @Test
    void aShortLoopIsWrittenOut() {
        String text = PassTests.after(
                program -> {
                    Simplifier.run(program);
                    Unrolling.run(program, PassTests.THUMB, Goal.SPEED);
                },
                loop("%last = copy 1", "store u8 [volatile] 9, 0, %i"));
        assertThat(text).contains("9, 0, 0\n  store u8 [volatile] 9, 0, 1\n  native \"exit\" 6");
    }
}

package ual.ir.pass;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import ual.ir.Goal;

class RecursionTest {
    private static String rewritten(String ending) {
        return PassTests.after(program -> Recursion.run(program, Goal.SPEED), """
                level memory
                function @start() {
                  %x = native "get"
                  %y = call @f %x
                  native "exit" %y
                  unreachable
                }
                function @f(%n) -> i32 {
                  native "put" %n
                  branch %n, more, done
                done:
                  return 1
                more:
                  %m = add %n, -1
                  %r = call @f %m
                """ + ending + "\n}");
    }

    @Test
    void aTailCallBecomesAJump() {
        assertThat(rewritten("return %r")).containsOnlyOnce("call @f");
    }

    @Test
    void theSecondCallOfASumBecomesAJump() {
        assertThat(rewritten("%s = call @f %r\n %t = add %r, %s\n return %t"))
                .contains("%r = call @f")
                .doesNotContain("%s = call");
    }

    @Test
    void anOnlyCallThatIsNotLastStaysSoThatItCanOverflow() {
        assertThat(rewritten("%t = add %r, 1\n return %t")).contains("%r = call @f");
    }
}

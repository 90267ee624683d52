package ual.ir.pass;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import ual.ir.Goal;

class InlinerTest {
    private static final String PROGRAM = """
            function @start() {
              %seed = native "get"
              %first = call @mix %seed
              %only = call @once %first
              jump loop(%only)
            loop(%x):
              %y = native "get"
              %z = call @mix %y
              native "put" %x
              jump loop(%z)
            }
            function @once(%n) -> i32 {
              %r = native "once" %n
              return %r
            }
            function @mix(%a) -> i32 {
              %b = shl %a, 7
              %c = xor %a, %b
              %d = shr %c, 9
              %e = xor %c, %d
              %f = shl %e, 8
              %g = xor %e, %f
              return %g
            }
            """;

    private static String inlined(String text, Goal goal) {
        return PassTests.after(program -> Inliner.run(program, goal, new Simplifier()), text);
    }

    @Test
    void theGoalDecides() {
        assertThat(inlined(PROGRAM, Goal.PLAIN)).contains("call @once", "call @mix %y");
        assertThat(inlined(PROGRAM, Goal.SIZE)).doesNotContain("@once").contains("call @mix %y");
        assertThat(inlined(PROGRAM, Goal.SPEED)).doesNotContain("@once", "call @mix %y");
    }

    @Test
    void aLongChainOfCallsIsNotCopiedOverAndOver() {
        StringBuilder text = new StringBuilder("function @start() {\n call @f0\n unreachable\n}\n");
        for (int i = 0; i < 30; i++) {
            text.append("function @f" + i + "() {\n call @f" + (i + 1) + "\n call @f" + (i + 1) + "\n return\n}\n");
        }
        text.append("function @f30() {\n store u8 [volatile] 1, 0, 0\n return\n}\n");
        assertThat(inlined(text.toString(), Goal.SPEED).lines().count()).isLessThan(500);
    }
}

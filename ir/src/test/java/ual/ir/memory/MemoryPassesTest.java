package ual.ir.memory;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import ual.ir.Goal;
import ual.ir.pass.PassTests;

class MemoryPassesTest {
    private static String forwarded(String between) {
        return PassTests.after(Forwarding::run, """
                level memory
                function @start() {
                  %p = native "get"
                  %q = native "get"
                  store u16 ["a"] %p, 0, 5
                """ + between + """

                  %v = load u16 ["a"] %p, 0
                  native "put" %v
                  unreachable
                }
                """);
    }

    @Test
    void aLoadTakesWhatWasStoredUnlessSomethingMayHaveChangedIt() {
        assertThat(forwarded("store u16 [\"b\"] %q, 0, 6")).doesNotContain("load");
        assertThat(forwarded("store u16 [+2 \"a\"] %p, 0, 6")).doesNotContain("load");
        assertThat(forwarded("store u8 [+1 \"a\"] %p, 0, 6")).contains("load");
        assertThat(forwarded("store u16 [\"a\"] %q, 0, 6")).contains("load");
        assertThat(forwarded("store u16 %q, 0, 6")).contains("load");
        assertThat(forwarded("native \"interrupts.restore\" barrier")).contains("load");
    }

    @Test
    void aStoreThatIsOverwrittenUnreadGoes() {
        assertThat(forwarded("store u16 [\"a\"] %p, 0, 6")).containsOnlyOnce("store");
    }

    @Test
    void aLoopKeepsAGlobalInAValueAndWritesItOnce() {
        String text = PassTests.after(program -> GlobalPromotion.run(program, PassTests.THUMB, Goal.SPEED), """
                level memory
                global @g = 0
                function @start() {
                  call @count
                  unreachable
                }
                function @count() {
                  jump loop
                loop:
                  %old = get_global @g
                  %new = add %old, 1
                  set_global @g %new
                  %more = native "get"
                  branch %more, loop, done
                done:
                  return
                }
                """);
        assertThat(text).containsSubsequence("get_global", "jump", "add", "branch", "set_global");
    }
}

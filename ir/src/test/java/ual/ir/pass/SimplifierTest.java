package ual.ir.pass;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SimplifierTest {
    private static String simplified(String text) {
        return PassTests.after(Simplifier::run, text);
    }

    @Test
    void foldsAndReuses() {
        assertThat(simplified("""
                function @start() {
                  %x = native "get"
                  %k = mul 2, 4
                  %a = mul %k, %x
                  %b = shl %x, 3
                  %c = sub %a, %b
                  %unused = add %x, 1
                  native "put" %a, %c
                  unreachable
                }
                """)).contains("%a = shl %x, 3\n  native \"put\" %a, 0");
    }

    @Test
    void aValueThatOnlyGoesRoundLoopsIsNoParameter() {
        assertThat(simplified("""
                function @start() {
                  jump outer(7)
                outer(%a):
                  native "put" %a
                  jump inner(%a)
                inner(%b):
                  %c = native "get"
                  branch %c, inner(%b), outer(%b)
                }
                """)).contains("\"put\" 7").doesNotContain("%b");
    }

    @Test
    void threadsOverKnownArgumentsAndRepairsUses() {
        assertThat(simplified("""
                function @start() {
                  %x = native "get"
                  branch %x, left, right
                left:
                  %l = native "left"
                  jump join(3, %l)
                right:
                  %r = native "right"
                  jump join(4, %r)
                join(%tag, %v):
                  %three = eq %tag, 3
                  branch %three, yes, no
                yes:
                  native "yes" %v
                  unreachable
                no:
                  native "no" %v
                  unreachable
                }
                """)).contains("\"left\"\n  native \"yes\" %l", "\"right\"\n  native \"no\" %r");
    }

    @Test
    void dropsWhatFollowsACallThatNeverReturnsAndRepeatedChecks() {
        assertThat(simplified("""
                level memory
                function @start() {
                  %x = native "get"
                  %ok = ult %x, 9
                  check @fail %ok, 1
                  %again = ult %x, 9
                  check @fail %again, 2
                  call @fail 3
                  native "never"
                  unreachable
                }
                function @fail(%at) {
                  native "exit" %at
                  unreachable
                }
                """)).containsOnlyOnce("check").doesNotContain("never");
    }

    @Test
    void removesUnusedParametersResultsGlobalsAndData() {
        assertThat(simplified("""
                level memory
                global @unread = 0
                global @steady = 5
                data @unused zeroed 4
                function @start() {
                  %five = get_global @steady
                  %a, %b = call @f &unused, %five
                  set_global @unread %a
                  native "put" %b
                  unreachable
                }
                function @f(%p, %q) -> i32, i32 {
                  return %p, %q
                }
                """)).contains("call @f 5", "@f(%q) -> i32 {").doesNotContain("global", "data");
    }

    @Test
    void integerRulesLeaveOtherKindsAlone() {
        assertThat(simplified("""
                function @start() {
                  %x: any = pop stack("dstack", -1)
                  %n = ne %x, 0
                  branch %n, yes, no
                yes:
                  native "yes"
                  unreachable
                no:
                  native "no"
                  unreachable
                }
                """)).contains("branch %n");
    }
}

package ual.ir.pass;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ScalarReplacementTest {
    private static String split(String text) {
        return PassTests.after(ScalarReplacement::run, text);
    }

    @Test
    void aResultThatIsOnlyLookedIntoIsNeverMade() {
        assertThat(split("""
                function @start() {
                  %x = native "get"
                  %r: any = call @parse %x
                  %err: any = get %r, "Err", 5
                  %ok: any = get %r, "Ok", 5
                  push stack("dstack", -1), %err
                  push stack("dstack", -1), %ok
                  unreachable
                }
                function @parse(%n) -> any {
                  branch %n, good, bad
                good:
                  %a: any = new_table "Ok", %n
                  return %a
                bad:
                  %b: any = new_table "Err", "empty"
                  return %b
                }
                """))
                .contains("return nil, %n", "return \"empty\", nil")
                .doesNotContain("new_table");
    }

    @Test
    void readingNilStillFaults() {
        assertThat(split("""
                function @start() {
                  %x = native "get"
                  %a: any = array_of %x, 2
                  branch %x, join(%a), join(nil)
                join(%v: any):
                  %e: any = get %v, 0, 9
                  push stack("dstack", -1), %e
                  unreachable
                }
                """)).containsPattern("require WRONG_TYPE %\\w+, 9").doesNotContain("array_of");
    }

    @Test
    void aCellInAClosureBecomesAValue() {
        assertThat(split("""
                function @start() {
                  %cell: any = array_of 0
                  %f: any = new_function 1, %cell
                  jump loop
                loop:
                  %c: any = capture %f, 1, 0
                  %n: any = get %c, 0, 1
                  %m = add %n, 1
                  set %c, 0, %m, 1
                  native "put" %m
                  jump loop
                }
                """)).doesNotContain("array_of", "new_function", "get ");
    }

    @Test
    void anObjectThatChangesUnderAnAliasStays() {
        assertThat(split("""
                function @start() {
                  %x = native "get"
                  %a: any = new_table "k", 1
                  %b: any = new_table "k", 2
                  branch %x, join(%a), join(%b)
                join(%v: any):
                  set %a, "k", 3, 1
                  %e: any = get %v, "k", 1
                  push stack("dstack", -1), %e
                  unreachable
                }
                """)).contains("%a: any = new_table");
    }
}

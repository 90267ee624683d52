package ual.testbench.avr;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import ual.codegen.link.Image;
import ual.ir.Goal;
import ual.testbench.Chip;

/** Long distances, deep stacks, and the faults that other compilers for the AVR have shipped. */
class AvrLimitsTest {
    private static final String RECURSION = """
            overflow @overflowed
            data @canary zeroed 200
            function @overflowed() {
              %last: u8 = load u8 [ram +199] &canary, 0
              %status: u8 = add %last, 70
              call @exit %status
              unreachable
            }
            function @down(%n: u16) -> u16 {
              branch %n, more, done
            more:
              %less: u16 = add %n, -1
              %below: u16 = call @down %less
              %sum: u16 = add %below, %n
              return %sum
            done:
              return 0
            }
            function @start() {
              %sum: u16 = call @down DEPTH
              %low: u8 = copy %sum
              call @exit %low
              unreachable
            }
            """;

    private static String listing(String text) {
        return Chip.UNO.compile(text, Goal.SPEED).listing(place -> "");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 28, 29, 30, 31, 32, 33, 1018, 1019, 1020, 1021, 1022, 1023, 1024, 1025, 2000})
    void branchesAndJumpTablesReachAnyDistance(int stores) {
        String text = """
                data @cell scratch 1
                function @start() {
                  jump loop(0, 0)
                loop(%i: u8 0..2, %sum: u8):
                  switch [0 1 2] %i, long, odd, short
                long:
                  FILLER
                  jump latch(1)
                odd:
                  %bit: u8 = and %sum, 1
                  branch %bit, short, wrong
                wrong:
                  FILLER
                  jump latch(100)
                short:
                  jump latch(20)
                latch(%more: u8):
                  %total: u8 = add %sum, %more
                  %next: u8 = add %i, 1
                  %goes: u8 = ne %next, 3
                  branch %goes, again, done
                again:
                  jump loop(%next, %total)
                done:
                  call @exit %total
                  unreachable
                }
                """.replace("FILLER", "store u8 [volatile] &cell, 0, %i\n".repeat(stores));
        assertThat(Chip.UNO.status(Chip.UNO.compile(text, Goal.SPEED))).isEqualTo(41);
    }

    @ParameterizedTest
    @EnumSource
    void recursionUsesAllOfTheFreeRamAndNoMore(Goal goal) {
        assertThat(Chip.UNO.status(Chip.UNO.compile(RECURSION.replace("DEPTH", "450"), goal)))
                .isEqualTo((450 * 451 / 2) & 0xFF);
        assertThat(Chip.UNO.status(Chip.UNO.compile(RECURSION.replace("DEPTH", "470"), goal)))
                .isEqualTo(70);
    }

    @Test
    void theStackPointerChangesOnlyWithInterruptsOff() {
        String listing = listing(RECURSION.replace("DEPTH", "1"));
        assertThat(listing).doesNotContain("sei\n", "out 63,");
        assertThat(listing.substring(listing.indexOf("stack_overflow:")))
                .containsSubsequence("cli", "out 62,", "out 61,");
    }

    @Test
    void aRegisterOfSixteenBitsIsReadLowByteFirstAndWrittenHighByteFirst() {
        assertThat(listing("""
                function @start() {
                  %count: u16 = load u16 [volatile] 0x84, 0
                  store u16 [volatile] 0x88, 0, %count
                  %unused: u8 = load u16 [volatile] %count, 0
                  store u16 [volatile] %count, 0, 0
                  unreachable
                }
                """).replace("Y+", "Z+"))
                .containsSubsequence(", 132", ", 133", "sts 137", "sts 136", ", Z+0", ", Z+1", "std Z+1", "std Z+0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0x5F", "%port"})
    void aStoreToTheStatusRegisterDoesNotDecideALaterBranch(String address) {
        Image image = Chip.UNO.compile("""
                data @cell initialised 2 = "\\5f\\01"
                function @start() {
                  %%port: u8 = load u8 [volatile] &cell, 0
                  %%one: u8 = load u8 [volatile +1] &cell, 0
                  %%zero: u8 = sub %%one, 1
                  store u8 [volatile] %s, 0, 0
                  branch %%zero, wrong, right
                wrong:
                  call @exit 1
                  unreachable
                right:
                  call @exit 7
                  unreachable
                }
                """.formatted(address), Goal.SPEED);
        assertThat(Chip.UNO.status(image)).isEqualTo(7);
    }

    @Test
    void constantsTakeNoRam() {
        Image image = Chip.UNO.compile("""
                data @text rom 3 = "abc"
                function @start() {
                  %letter: u8 = load u8 [rom +2] &text, 0
                  call @exit %letter
                  unreachable
                }
                """, Goal.SIZE);
        assertThat(image.ramUsed()).isZero();
        assertThat(Chip.UNO.status(image)).isEqualTo('c');
    }
}

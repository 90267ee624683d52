package ual.testbench.armthumb;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import ual.ir.Goal;
import ual.testbench.Chip;

/** Programs that outgrow the reach of branches, literals and offsets, the registers, and the stack. */
class ThumbLimitsTest {
    private static final String CELL = "data @cell zeroed 4 align 4\n";

    private static String join(int count, String separator, IntFunction<String> part) {
        return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining(separator));
    }

    /** Exits with 1 if the call gives the value. */
    private static String expecting(String call, int value) {
        return "function @start() {\n%zero = load i32 [volatile] &cell, 0\n%r = call " + call + "\n%ok = eq %r, "
                + value + "\nnative \"exit\" %ok\nunreachable\n}\n" + CELL;
    }

    private static int scramble(int i) {
        return (i + 1) * 0x9E3779B1;
    }

    @ParameterizedTest
    @ValueSource(ints = {30, 130, 260, 300, 6000})
    void aLongLoopInALeafKeepsItsLiteralsAndBranchesInReach(int steps) {
        String text = "function @f(%n) -> i32 {\njump loop(%n, %n)\nloop(%i, %x0):\n"
                + join(steps, "\n", i -> "%x" + (i + 1) + " = add %x" + i + ", " + scramble(i))
                + "\n%next = add %i, 1\n%more = ne %next, 3\nbranch %more, again, done\nagain:\njump loop(%next, %x"
                + steps
                + ")\ndone:\nreturn %x" + steps + "\n}\n";
        int sum = IntStream.range(0, steps).map(ThumbLimitsTest::scramble).sum();
        Chip.MICROBIT.assertExits(text + expecting("@f %zero", 3 * sum), 1, "a loop");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 20, 45, 500, 4500})
    void aSwitchReachesEveryCase(int padding) {
        String filler = join(padding, "", i -> "store i32 [volatile] &cell, 0, %k\n");
        String text = "function @pick(%k) -> i32 {\nswitch [0 1 2 3 4] %k, c0, c1, c2, c3, c4\n"
                + join(
                        5,
                        "",
                        i -> "c" + i + ":\n" + filler + "%r" + i + " = add %k, " + (10 << (5 * i)) + "\nreturn %r" + i
                                + "\n")
                + "}\nfunction @f(%s0) -> i32 {\n"
                + join(
                        5,
                        "",
                        i -> "%v" + i + " = call @pick " + i + "\n%s" + (i + 1) + " = add %s" + i + ", %v" + i + "\n")
                + "return %s5\n}\n";
        int sum = IntStream.range(0, 5).map(i -> i + (10 << (5 * i))).sum();
        Chip.MICROBIT.assertExits(text + expecting("@f %zero", sum), 1, "a switch");
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 8, 13, 14, 40, 300})
    void manyValuesTurnRoundALoopAndPassThroughCalls(int count) {
        String all = join(count, ", ", i -> "%v" + i);
        String text = "function @turn(" + all + ") -> " + join(count, ", ", i -> "i32") + " {\n"
                + "jump loop(0, " + all + ")\nloop(%i, " + all.replace('v', 'w') + "):\n"
                + "%next = add %i, 1\n%more = ne %i, 3\nbranch %more, again, done\nagain:\njump loop(%next, "
                + join(count, ", ", i -> "%w" + ((i + 1) % count)) + ")\ndone:\nreturn " + all.replace('v', 'w')
                + "\n}\n"
                + "function @f(%h0) -> i32 {\n"
                + all + " = call @turn " + join(count, ", ", i -> Integer.toString(scramble(i))) + "\n"
                + join(
                        count,
                        "",
                        i -> "%m" + i + " = mul %h" + i + ", 31\n%h" + (i + 1) + " = add %m" + i + ", %v" + i + "\n")
                + "return %h" + count + "\n}\n";
        int hash = IntStream.range(0, count).map(i -> scramble((i + 3) % count)).reduce(0, (h, v) -> (h * 31) + v);
        Chip.MICROBIT.assertExits(text + expecting("@f %zero", hash), 1, "many values");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5, 12, 20, 280})
    void valuesSurviveARecursiveCall(int count) {
        String text = "overflow @full\nfunction @full() {\nnative \"exit\" 70\nunreachable\n}\n"
                + "function @f(%n) -> i32 {\n%done = eq %n, 4\nbranch %done, base, deeper\nbase:\nreturn 0\ndeeper:\n"
                + join(count, "", i -> "%v" + i + " = mul %n, " + ((2 * i) + 3) + "\n")
                + "%next = add %n, 1\n%s0 = call @f %next\n"
                + join(count, "", i -> "%s" + (i + 1) + " = add %s" + i + ", %v" + i + "\n")
                + "return %s" + count + "\n}\n";
        int sum = IntStream.range(0, count).map(i -> 6 * ((2 * i) + 3)).sum();
        Chip.MICROBIT.assertExits(text + expecting("@f %zero", sum), 1, "recursion");
    }

    /** The handler's status is how many bytes above the heap's end were never written. */
    @Test
    void endlessRecursionLeavesRoomForAnExceptionFrame() {
        String text = """
                overflow @full
                data @heap heap 64 align 4
                data @end heap_end 0 align 4
                function @full() {
                  jump count(0)
                count(%at):
                  %word = load i32 [volatile] &end, %at
                  %same = eq %word, 0x5EED
                  branch %same, next, done
                next:
                  %further = add %at, 4
                  jump count(%further)
                done:
                  native "exit" %at
                  unreachable
                }
                function @leaf(%n) -> i32 {
                  %q = div -1000000, %n
                  %r = add %q, 1
                  return %r
                }
                function @f(%n) -> i32 {
                  %x = call @leaf %n
                  %next = add %n, 1
                  %y = call @f %next
                  %r = add %x, %y
                  return %r
                }
                function @start() {
                  jump mark(0)
                mark(%at):
                  store i32 [volatile] &end, %at, 0x5EED
                  %further = add %at, 4
                  %more = ne %further, 200
                  branch %more, again, run
                again:
                  jump mark(%further)
                run:
                  %r = call @f 1
                  native "exit" 0
                  unreachable
                }
                """;
        for (Goal goal : Goal.values()) {
            assertThat(Chip.MICROBIT.status(Chip.MICROBIT.compile(text, goal))).isBetween(36, 64);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 5, 8, 9, 17, 300, 1900})
    void startUpCopiesAndClearsEveryWord(int words) {
        int[] values = IntStream.range(0, words).map(ThumbLimitsTest::scramble).toArray();
        String text = Chip.words("copied", values).replace(" rom ", " initialised ")
                + "data @cleared zeroed " + (4 * words) + " align 4\n"
                + """
                function @f(%zero) -> i32 {
                  jump loop(%zero, 0)
                loop(%at, %sum):
                  %a = load i32 &copied, %at
                  %b = load i32 &cleared, %at
                  %both = add %a, %b
                  %total = add %sum, %both
                  %next = add %at, 4
                  %more = ne %next, BYTES
                  branch %more, again, done
                again:
                  jump loop(%next, %total)
                done:
                  return %total
                }
                """.replace("BYTES", Integer.toString(4 * words));
        Chip.MICROBIT.assertExits(
                text + expecting("@f %zero", IntStream.of(values).sum()), 1, "start-up");
    }
}

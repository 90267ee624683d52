package ual.testbench.operations;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import ual.ir.Goal;
import ual.ir.Type;
import ual.testbench.Chip;

/** Functions that each give a hash of what they compute. One program runs them, and exits with the first that is wrong. */
final class Batch {
    private static final int ALL_RIGHT = 255;

    /** A call, so that a test's code is mostly the operations that it is about. */
    static final String MIX = """
            function @mix(%hash, %value) -> i32 {
              %twice = add %hash, %hash
              %thrice = add %twice, %hash
              %mixed = add %thrice, %value
              return %mixed
            }
            """;

    private final Chip chip;
    private final String data;
    private final List<String> functions = new ArrayList<>();
    private final StringBuilder start = new StringBuilder("function @start() {\n");

    Batch(Chip chip, String data) {
        this.chip = chip;
        this.data = data;
    }

    static int mix(int hash, int value) {
        return (3 * hash) + value;
    }

    /** The type as that chip's back end gets it: where a register has 32 bits, so has every value. */
    static String typeOn(Chip chip, Type type) {
        return chip.target().machine().wordBytes() == 4 ? "i32" : spelling(type);
    }

    static String spelling(Enum<?> typeOrOperation) {
        return typeOrOperation.name().toLowerCase(Locale.ROOT);
    }

    /** The text declares {@code @case#}, and each # in it becomes its number. */
    void add(String function, int hash) {
        String number = Integer.toString(functions.size());
        functions.add(function.replace("#", number));
        start.append("""
                %h# = call @case#
                %ok#: FLAG = eq %h#, HASH
                branch %ok#, next#, wrong#
                wrong#:
                call @exit #
                unreachable
                next#:
                """.replace("#", number)
                .replace("FLAG", typeOn(chip, Type.U8))
                .replace("HASH", Integer.toString(hash)));
    }

    void check(Goal goal) {
        assertThat(functions).hasSizeBetween(1, ALL_RIGHT);
        String text =
                data + MIX + String.join("", functions) + start + "call @exit " + ALL_RIGHT + "\nunreachable\n}\n";
        int status = chip.status(chip.compile(text, goal));
        assertThat(status)
                .as(() -> chip + " for " + goal + " gets this wrong:\n" + functions.get(status % functions.size()))
                .isEqualTo(ALL_RIGHT);
    }
}

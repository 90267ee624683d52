package ual.ir;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The instruction sets that inline assembly can be written for, and the natives that their back ends give to boards. */
public enum Cpu {
    M6502(
            "M6502",
            new Native("call", true, 1, 4, 2),
            new Native("callKeepingIndexes", true, 1, 4, 2),
            new Native("callWithoutCarry", true, 1, 4, 2),
            new Native("leave", 0, 0),
            new Native("restart", 0, 0)),
    AVR(
            "Avr",
            new Native("halt", 0, 0),
            new Native("restart", 0, 0),
            new Native("spin", 1, 0),
            new Native("set", 2, 0),
            new Native("clear", 2, 0),
            new Native("write", 3, 0),
            new Native("interrupts.enable", 0, 0),
            new Native("interrupts.forbid", 0, 0)),
    THUMB("Thumb", new Native("exit", 1, 0));

    /** If it {@code takesAddress}, its first argument is a constant of 16 bits. */
    public record Native(String name, boolean takesAddress, int leastArguments, int mostArguments, int results) {
        Native(String name, int arguments, int results) {
            this(name, false, arguments, arguments, results);
        }
    }

    private final String member;

    @SuppressWarnings("ImmutableEnumChecker") // The list cannot be changed.
    private final List<Native> natives;

    Cpu(String member, Native... own) {
        this.member = member;
        Stream<Native> shared =
                Stream.of(new Native("interrupts.disable", 0, 1), new Native("interrupts.restore", 1, 0));
        natives = Stream.concat(Stream.of(own), shared).toList();
    }

    public List<Native> natives() {
        return natives;
    }

    /** Its name in the package {@code asm}. */
    public String member() {
        return member;
    }

    public static @Nullable Cpu named(String member) {
        for (Cpu cpu : values()) {
            if (cpu.member.equals(member)) {
                return cpu;
            }
        }
        return null;
    }
}

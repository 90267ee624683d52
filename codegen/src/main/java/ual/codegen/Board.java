package ual.codegen;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import ual.codegen.link.MemoryMap;
import ual.ir.Place;
import ual.ir.Rejection;

/**
 * What a board's description says, whatever its CPU. All else that is special to it is written in ual.
 *
 * @param directories where its packages are: its own, then those that it inherits from
 * @param description one line for people
 * @param pins by the number printed on the board, the data sheet's name, such as {@code PB5}
 * @param vectors by the name that a handler is registered under, the indexes in the CPU's vector table
 * @param simulator the name of the built-in one, if any runs it
 */
public record Board(
        List<Directory> directories,
        MemoryMap memory,
        String description,
        int clockHertz,
        boolean showsOnlyAscii,
        Map<Integer, String> pins,
        Map<String, List<Integer>> vectors,
        Flashing flashing,
        @Nullable String simulator,
        @Nullable Emulation emulation) {
    /** The path of a built-in one is its name. */
    public record Directory(String path, boolean isBuiltIn) {}

    /** The name of an outside emulator's driver, and what that emulator calls the board or its chip. */
    public record Emulation(String driver, String machine) {}

    /** How a program gets onto a board. */
    public sealed interface Flashing {}

    /** The speeds are those of the boot loaders that it may have. With none, the programmer needs no serial port. */
    public record Avrdude(String part, String programmer, List<Integer> bauds) implements Flashing {}

    /** The board shows up as a USB drive with that label, and takes its usual file. */
    public record Drive(String label) implements Flashing {}

    /** There is no one tool for it; the advice says what to do. */
    public record ByHand(String advice) implements Flashing {}

    public Board {
        pins = Collections.unmodifiableMap(new TreeMap<>(pins));
        vectors = Collections.unmodifiableMap(new TreeMap<>(vectors));
    }

    /** Refuses a handler that no interrupt leads to. */
    public List<Integer> vectorsOf(String handler) {
        List<Integer> indexes = vectors.get(handler);
        if (indexes == null) {
            throw new Rejection(
                    Rejection.Reason.UNAVAILABLE,
                    Place.NOWHERE,
                    memory.board() + " has no " + handler + " interrupt",
                    List.of("hint: its board.properties has no key `vectors." + handler + "`"));
        }
        return indexes;
    }
}

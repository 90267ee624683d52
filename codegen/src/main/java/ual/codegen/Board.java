package ual.codegen;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import ual.codegen.link.MemoryMap;

/**
 * The description of a board. All else that is special to it is written in ual, in its runtime directory.
 *
 * @param memory which also has the name that {@code --target} takes
 * @param description one line for people
 * @param runtimeDirectory the resource directory of its packages, {@code board.ual} among them
 * @param console where a program's text goes, for people
 * @param pins by the number printed on the board, the data sheet's name, such as {@code PB5}
 * @param vectors by the name that a handler is registered under, the indexes in the CPU's vector table
 */
public record Board(
        MemoryMap memory,
        String description,
        int clockHertz,
        String runtimeDirectory,
        String console,
        Map<Integer, String> pins,
        Map<String, List<Integer>> vectors,
        Flashing flashing) {
    /** How a program gets onto a board. */
    public sealed interface Flashing {}

    /** With a baud rate of 0 the programmer is on USB itself, and needs no serial port. */
    public record Avrdude(String part, String programmer, int baud) implements Flashing {}

    /** The board shows up as a USB drive with that label, and takes a file with that extension. */
    public record Drive(String label, String extension) implements Flashing {}

    /** There is no one tool for it; the advice says what to do. */
    public record ByHand(String advice) implements Flashing {}

    public Board {
        pins = Collections.unmodifiableMap(new TreeMap<>(pins));
        vectors = Collections.unmodifiableMap(new TreeMap<>(vectors));
    }

    /** Numbers the pins from 0, given their names between spaces. A {@code -} leaves a number out. */
    public static Map<Integer, String> pinsInOrder(String names) {
        Map<Integer, String> pins = new TreeMap<>();
        String[] each = names.strip().split("\\s+", -1);
        for (int number = 0; number < each.length; number++) {
            if (!each[number].equals("-")) {
                pins.put(number, each[number]);
            }
        }
        return pins;
    }
}

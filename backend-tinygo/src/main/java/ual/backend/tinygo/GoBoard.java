package ual.backend.tinygo;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Where the Go program is to run.
 *
 * @param name one of TinyGo's targets, or empty for the host
 */
public record GoBoard(String name) {
    public static final GoBoard HOST = new GoBoard("");

    public GoBoard {
        if (!isName(name)) {
            throw new IllegalArgumentException("no board is called " + name);
        }
    }

    /** A name goes into a comment and a command line, so it can only be what a target's could. */
    public static boolean isName(String name) {
        return Pattern.matches("([a-z0-9][a-z0-9._-]*)?", name);
    }

    public boolean isHost() {
        return name.isEmpty();
    }

    /** The command that runs the file, or puts it on the board. */
    public String command(String file) {
        return (isHost() ? "go run " : "tinygo flash -target=" + name + " ") + file;
    }

    /** Boards whose printed numbers are not TinyGo's own get a table of pins. */
    Helpers helpers() {
        Helpers helpers = new Helpers(isHost() ? "Go's host" : "TinyGo's `" + name + "`");
        List.of("values", "console", isHost() ? "host" : "board").forEach(helpers::load);
        switch (name) {
            case "arduino", "arduino-nano", "arduino-nano-new" -> {
                helpers.load("avr");
                helpers.remove("boardReboot");
                List<String> pins = numbered("D", 14);
                pins.addAll(numbered("ADC", 6));
                addPins(helpers, pins);
            }
            case "microbit" -> addMicrobit(helpers, "SCL_PIN", "SDA_PIN", "LED_ROW_2");
            case "microbit-v2" -> addMicrobit(helpers, "P19", "P20", "LED_ROW_3");
            default -> {}
        }
        return helpers;
    }

    /** The pins are numbered as for the target {@code microbit}: 17 and 18 are the supply, and 21 is the light. */
    private static void addMicrobit(Helpers helpers, String pin19, String pin20, String middleRow) {
        helpers.load("microbit");
        List<String> pins = numbered("P", 17);
        pins.addAll(List.of("NoPin", "NoPin", pin19, pin20, middleRow));
        addPins(helpers, pins);
    }

    private static List<String> numbered(String prefix, int count) {
        List<String> names = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            names.add(prefix + i);
        }
        return names;
    }

    private static void addPins(Helpers helpers, List<String> pins) {
        helpers.load("table");
        helpers.add("var printedPins = [...]machine.Pin{\n\tmachine." + String.join(",\n\tmachine.", pins) + ",\n}\n");
    }
}

package ual.backend.tinygo;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import ual.ir.Place;
import ual.ir.Rejection;

/**
 * The runtime, which is written in Go. Each file is a list of declarations with empty lines between and none within, and a
 * later declaration of a name replaces an earlier one. A program gets those that it names, and those that they name.
 */
final class Helpers {
    private static final Map<String, String> PACKAGES = Map.of(
            "os", "os",
            "time", "time",
            "unsafe", "unsafe",
            "machine", "machine",
            "interrupt", "runtime/interrupt",
            "volatile", "runtime/volatile",
            "avr", "device/avr",
            "nrf", "device/nrf");

    /** What the raw functions that not every board has are for. */
    private static final Map<String, String> PURPOSES = Map.of(
            "timer", "sys.OnTimer",
            "board", "sys.Reboot",
            "pins", "io.LED",
            "analog", "io.WritePwm");

    private final String targetName;
    private final Map<String, String> byName = new HashMap<>();
    private final Set<String> inOrder = new LinkedHashSet<>();

    Helpers(String targetName) {
        this.targetName = targetName;
    }

    void load(String file) {
        try (InputStream in =
                Objects.requireNonNull(Helpers.class.getResourceAsStream("helpers/" + file + ".go.txt"))) {
            String text = new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
            for (String declaration : text.split("\n\n", -1)) {
                add(declaration.strip() + "\n");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A group of constants declares the first word of each line. */
    void add(String declaration) {
        inOrder.add(declaration);
        List<String> lines =
                declaration.lines().filter(line -> !line.startsWith("//")).toList();
        if (lines.get(0).equals("const (")) {
            lines.subList(1, lines.size() - 1)
                    .forEach(line -> byName.put(words(line).iterator().next(), declaration));
        } else {
            byName.put(List.copyOf(words(lines.get(0))).get(1), declaration);
        }
    }

    void remove(String name) {
        byName.remove(name);
    }

    boolean isReserved(String name) {
        return byName.containsKey(name)
                || PACKAGES.containsKey(name)
                || name.equals("timerHandler")
                || name.equals("pinHandler");
    }

    void require(String name, Place place) {
        if (!byName.containsKey(name)) {
            String purpose = PURPOSES.getOrDefault(name.replaceFirst("[A-Z].*", ""), name);
            throw new Rejection(
                    Rejection.Reason.UNAVAILABLE,
                    place,
                    "`" + purpose + "` is not available on " + targetName,
                    List.of());
        }
    }

    /** The declarations that the code needs, in the order of their files. */
    List<String> neededBy(String code) {
        Set<String> needed = new LinkedHashSet<>();
        Deque<String> unread = new ArrayDeque<>(List.of(code));
        while (!unread.isEmpty()) {
            for (String word : words(unread.remove())) {
                String declaration = byName.get(word);
                if (declaration != null && needed.add(declaration)) {
                    unread.add(declaration);
                }
            }
        }
        return inOrder.stream().filter(needed::contains).toList();
    }

    static Set<String> importsOf(String code) {
        Set<String> paths = new TreeSet<>();
        words(code).stream().filter(PACKAGES::containsKey).forEach(word -> paths.add(PACKAGES.get(word)));
        return paths;
    }

    /** The identifiers of the code, without those in comments and literals or after a dot. */
    private static Set<String> words(String code) {
        Set<String> words = new LinkedHashSet<>();
        int at = 0;
        while (at < code.length()) {
            int start = at;
            char first = code.charAt(at++);
            if (first == '"' || first == '\'') {
                while (code.charAt(at) != first) {
                    at += code.charAt(at) == '\\' ? 2 : 1;
                }
                at++;
            } else if (code.startsWith("//", start)) {
                at = code.indexOf('\n', at);
            } else if (Character.isJavaIdentifierPart(first)) {
                while (at < code.length() && Character.isJavaIdentifierPart(code.charAt(at))) {
                    at++;
                }
                if (start == 0 || code.charAt(start - 1) != '.') {
                    words.add(code.substring(start, at));
                }
            }
        }
        return words;
    }
}

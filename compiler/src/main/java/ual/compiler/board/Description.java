package ual.compiler.board;

import java.io.IOException;
import java.io.StringReader;
import java.math.BigInteger;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import ual.codegen.Board.Directory;
import ual.codegen.link.MemoryMap.Region;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Failure;
import ual.frontend.diagnostic.Wording;
import ual.frontend.source.Source;
import ual.frontend.source.Span;

/**
 * The keys of a {@code board.properties}, with those that it inherits. Each knows its line, and a getter throws a {@link
 * Failure} there unless the value is of its kind. An empty value takes an inherited key away.
 */
final class Description {
    private static final int VERSION = 1;
    private static final int MOST_ANCESTORS = 16;
    /** Such a word is only text in a command line, a file's name, a glob and assembly. */
    private static final String WORD = "[A-Za-z0-9][A-Za-z0-9_.+-]{0,63}";

    /** {@code written} has the comments above it too. */
    private record Entry(String value, Span at, String written, Directory directory) {}

    private final List<Directory> directories = new ArrayList<>();
    /** The board's own first. */
    private final Map<String, Entry> entries = new LinkedHashMap<>();

    private final Set<String> asked = new TreeSet<>(List.of("version", "inherits"));

    Description(Directory own) {
        Directory directory = own;
        Span namedAt = null;
        while (directory != null) {
            Source source = BoardFiles.read(directory, BoardFiles.DESCRIPTION);
            if (source == null) {
                throw Failure.at(
                        namedAt,
                        directory.isBuiltIn()
                                ? "no board or family " + Wording.quote(directory.path())
                                        + " is built in; a path needs a `/`"
                                : "there is no " + Path.of(directory.path(), BoardFiles.DESCRIPTION));
            }
            if (directories.size() > MOST_ANCESTORS) {
                throw Failure.at(namedAt, "this goes round in a circle, or is more than " + MOST_ANCESTORS + " deep");
            }
            directories.add(directory);
            Map<String, Entry> found = parse(source, directory);
            found.forEach(entries::putIfAbsent);
            Entry parent = found.get("inherits");
            namedAt = parent == null ? null : parent.at;
            directory = parent == null || parent.value.isEmpty() ? null : parentOf(parent);
        }
    }

    private static Directory parentOf(Entry parent) {
        try {
            return parent.value.matches(WORD)
                    ? new Directory(parent.value, true)
                    : new Directory(
                            Path.of(parent.directory.path())
                                    .resolve(parent.value)
                                    .toString(),
                            false);
        } catch (InvalidPathException e) {
            throw Failure.at(parent.at, "this is not a path");
        }
    }

    /** {@link Properties} keeps no lines, so it gets one entry at a time. */
    private static Map<String, Entry> parse(Source source, Directory directory) {
        Map<String, Entry> found = new LinkedHashMap<>();
        int written = 0;
        for (int line = 1; line <= source.lineCount(); line++) {
            String text = source.line(line).strip();
            if (text.isEmpty() || text.startsWith("#") || text.startsWith("!")) {
                continue;
            }
            Span at = Span.ofLine(source, line);
            while (line < source.lineCount() && goesOn(source.line(line))) {
                line++;
            }
            int end = source.lineStart(line) + source.line(line).length();
            Properties entry = new Properties();
            try {
                entry.load(new StringReader(source.text().substring(at.start(), end)));
            } catch (IOException | IllegalArgumentException e) {
                throw Failure.at(at, "`\\u` needs four hexadecimal digits; a backslash itself is `\\\\`");
            }
            for (String key : entry.stringPropertyNames()) {
                String value = entry.getProperty(key).strip();
                Entry earlier =
                        found.put(key, new Entry(value, at, source.text().substring(written, end), directory));
                if (earlier != null) {
                    throw new Failure(Diagnostic.error(at, "the key " + Wording.quote(key) + " is given twice")
                            .withNote(earlier.at, "the other one is here"));
                }
                if (key.equals("version") && !value.equals(Integer.toString(VERSION))) {
                    throw Failure.at(
                            at,
                            "this ual reads descriptions of version " + VERSION
                                    + (value.matches("[1-9][0-9]*")
                                            ? "; version " + value + " needs a later ual"
                                            : " only"));
                }
            }
            written = end;
        }
        if (!found.containsKey("version")) {
            throw Failure.at(new Span(source, 0, 0), "the description lacks the line `version = " + VERSION + "`");
        }
        return found;
    }

    private static boolean goesOn(String line) {
        int backslashes = 0;
        while (line.startsWith("\\", line.length() - 1 - backslashes)) {
            backslashes++;
        }
        return backslashes % 2 == 1;
    }

    List<Directory> directories() {
        return List.copyOf(directories);
    }

    boolean has(String key) {
        asked.add(key);
        return entries.containsKey(key) && !entries.get(key).value.isEmpty();
    }

    /** What follows the prefix in each key that has it. */
    List<String> under(String prefix) {
        return entries.keySet().stream()
                .filter(key -> key.startsWith(prefix) && has(key))
                .map(key -> key.substring(prefix.length()))
                .toList();
    }

    /** Blames the one of the keys that is nearest to the board itself. */
    void require(boolean condition, String message, String... keys) {
        if (!condition) {
            throw error(message, keys);
        }
    }

    Failure error(String message, String... keys) {
        List<String> blamed = List.of(keys);
        String key =
                entries.keySet().stream().filter(blamed::contains).findFirst().orElse("version");
        return Failure.at(Objects.requireNonNull(entries.get(key)).at, message);
    }

    String text(String key) {
        if (!has(key)) {
            Set<String> unasked = new TreeSet<>(entries.keySet());
            // Most of these are right, and have not had their turn: only a slip of one letter is worth naming.
            unasked.removeIf(other -> asked.contains(other) || Math.abs(other.length() - key.length()) > 1);
            String near = Wording.nearest(key, unasked);
            throw error(
                    "the description lacks " + (entries.containsKey(key) ? "a value for `" : "the key `") + key + "`"
                            + (near == null ? "" : "; is " + Wording.quote(near) + " meant to be that?"),
                    near == null ? key : near);
        }
        String value = Objects.requireNonNull(entries.get(key)).value;
        require(
                value.chars().noneMatch(c -> c != '\t' && Character.isISOControl(c)),
                "this has a control character",
                key);
        return value;
    }

    /** A missing key is an empty list. */
    List<String> list(String key) {
        return has(key) ? List.of(text(key).split("\\s+", -1)) : List.of();
    }

    String word(String key) {
        require(text(key).matches(WORD), "`" + key + "` takes one word of letters, digits and `_.+-`", key);
        return text(key);
    }

    String choice(String key, List<String> choices) {
        return chosen(key, text(key), choices);
    }

    String chosen(String key, String value, List<String> choices) {
        String known = choices.isEmpty() ? "nothing" : String.join(", ", choices);
        require(choices.contains(value), "`" + key + "` here takes " + known + "; not " + Wording.quote(value), key);
        return value;
    }

    int number(String key, long least, long most) {
        return number(key, text(key), least, most);
    }

    List<Integer> numbers(String key, long least, long most) {
        return list(key).stream().map(each -> number(key, each, least, most)).toList();
    }

    private int number(String key, String text, long least, long most) {
        String digits = text.replace("_", "").toLowerCase(Locale.ROOT).replaceFirst("^(0x|\\$)", "x");
        require(digits.matches("[0-9]{1,20}|x[0-9a-f]{1,20}"), Wording.quote(text) + " is not a number", key);
        boolean isHex = digits.startsWith("x");
        long value = new BigInteger(digits.replace("x", ""), isHex ? 16 : 10)
                .min(BigInteger.valueOf(most + 1))
                .longValue();
        if (value < least || value > most) {
            String range = String.format(Locale.ROOT, isHex ? "0x%X to 0x%X" : "%d to %d", least, most);
            throw error("`" + key + "` here takes numbers from " + range + "; not " + text, key);
        }
        return (int) value;
    }

    Region region(String key, int lowest, int highest) {
        return region(key, text(key), lowest, highest);
    }

    /** No two overlap. A missing key is an empty list. */
    List<Region> regions(String key, int lowest, int highest) {
        List<Region> regions = new ArrayList<>();
        for (String each : has(key) ? text(key).split("(?<![-\\s])\\s++(?!-)", -1) : new String[0]) {
            Region region = region(key, each, lowest, highest);
            require(regions.stream().noneMatch(region::overlaps), each + " overlaps an earlier range", key);
            regions.add(region);
        }
        return List.copyOf(regions);
    }

    private Region region(String key, String text, int lowest, int highest) {
        String[] ends = text.split("-", -1);
        require(ends.length == 2, Wording.quote(text) + " is not a first and a last address, as in 0x100-0x8FF", key);
        int first = number(key, ends[0].strip(), lowest, highest);
        int last = number(key, ends[1].strip(), lowest, highest);
        require(first <= last, text + " ends before it starts", key);
        return new Region(first, last + 1);
    }

    /** A family may have keys that one of its boards has no use for. */
    void refuseUnasked() {
        entries.forEach((key, entry) -> {
            if (!asked.contains(key) && (!entry.directory.isBuiltIn() || entry.directory.equals(directories.get(0)))) {
                throw new Failure(Diagnostic.error(
                                entry.at, "the key " + Wording.quote(key) + " is unknown, or has no use on this board")
                        .withHint(Wording.didYouMean(key, asked)));
            }
        });
    }

    /** One file with the entries that have been asked for. */
    String flattened() {
        StringBuilder text = new StringBuilder();
        Set<Directory> begun = new HashSet<>();
        entries.forEach((key, entry) -> {
            if (asked.contains(key) && !key.equals("inherits") && !entry.value.isEmpty()) {
                boolean startsPart = begun.add(entry.directory) && begun.size() > 1;
                text.append(startsPart ? "\n\n" + entry.written.strip() : entry.written);
            }
        });
        return text.toString().strip() + "\n";
    }
}

package ual.ir.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One case of a file in {@code passes/}. It starts with {@code ;; title}, and takes in all that stands above the file's
 * first case. Its IR defines {@code @test(%x, %y) -> i32}, which {@code around-test.ir} calls; a function {@code @tick}
 * is the timer's handler. Comments of these forms say the rest, and in a text {@code *} stands for any part of a line:
 *
 * <pre>
 * ; passes: NAME...     the file's own if left out; "prepare" is all from the memory level to the machine's
 * ; machines: NAME...   mos, avr and thumb if left out
 * ; goal: NAME          speed if left out
 * ; has: TEXT           afterwards the IR has this, below the text of the "has" before
 * ; lacks: TEXT         afterwards it does not have this
 * ; gone: TEXT          the same, but it did before
 * ; refused: TEXT       the passes reject the program with this in the message
 * </pre>
 */
record PassCase(String pass, String title, String text) {
    private static final Pattern DIRECTIVE = Pattern.compile("(?m)^; (\\w+): (.*)$");
    private static final Set<String> EXPECTATIONS = Set.of("has", "lacks", "gone", "refused");
    private static final Set<String> SETTINGS = Set.of("passes", "machines", "goal");

    PassCase {
        List<String> keys =
                DIRECTIVE.matcher(text).results().map(line -> line.group(1)).toList();
        if (keys.stream().noneMatch(EXPECTATIONS::contains)
                || !keys.stream().allMatch(key -> EXPECTATIONS.contains(key) || SETTINGS.contains(key))) {
            throw new IllegalArgumentException(pass + ", " + title + ": no expectation, or an unknown one, in " + keys);
        }
    }

    static List<PassCase> parse(String pass, String file) {
        String[] parts = ("\n" + file).split("\n;; ", -1);
        List<PassCase> cases = new ArrayList<>();
        for (int i = 1; i < parts.length; i++) {
            String[] titleAndRest = parts[i].split("\n", 2);
            cases.add(new PassCase(pass, titleAndRest[0], parts[0] + "\n" + titleAndRest[1]));
        }
        return cases;
    }

    List<String> all(String key) {
        List<String> values = new ArrayList<>();
        for (Matcher line = DIRECTIVE.matcher(text); line.find(); ) {
            if (line.group(1).equals(key)) {
                values.add(line.group(2));
            }
        }
        return values;
    }

    /** The words of the last such setting. */
    List<String> setting(String key, String usual) {
        List<String> values = all(key);
        return List.of((values.isEmpty() ? usual : values.get(values.size() - 1)).split(" ", -1));
    }

    @Override
    public String toString() {
        return pass + ": " + title;
    }
}

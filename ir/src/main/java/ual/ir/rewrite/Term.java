package ual.ir.rewrite;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import ual.ir.Op;

/** A side of a {@link Rule}: a name, and in parentheses what it is applied to. */
record Term(String name, @Nullable Op op, List<Term> arguments, boolean mayBeShared, boolean isLetter, int number) {
    private static final List<String> FUNCTIONS = List.of("ones", "log", "isPower");

    static Term parse(String text) {
        boolean mayBeShared = text.startsWith("*");
        int open = text.indexOf('(');
        if (open < 0) {
            boolean isLetter = Character.isLowerCase(text.charAt(0));
            return new Term(text, null, List.of(), false, isLetter, isLetter ? 0 : numberOf(text));
        }
        List<Term> arguments = new ArrayList<>();
        int depth = 0;
        int start = open + 1;
        for (int i = start; i < text.length(); i++) {
            char c = text.charAt(i);
            if (depth == 0 && (c == ',' || c == ')')) {
                arguments.add(parse(text.substring(start, i).strip()));
                start = i + 1;
            } else if (c == '(' || c == ')') {
                depth += c == '(' ? 1 : -1;
            }
        }
        String name = text.substring(mayBeShared ? 1 : 0, open);
        Op op = FUNCTIONS.contains(name) ? null : Op.valueOf(name.toUpperCase(Locale.ROOT));
        return new Term(name, op, arguments, mayBeShared, false, 0);
    }

    private static int numberOf(String name) {
        return switch (name) {
            case "MIN" -> Integer.MIN_VALUE;
            case "MAX" -> Integer.MAX_VALUE;
            default -> Integer.parseInt(name);
        };
    }
}

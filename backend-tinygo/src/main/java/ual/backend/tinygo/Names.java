package ual.backend.tinygo;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Gives out identifiers that are as near to the source's names as Go allows, and that hide no other. */
final class Names {
    private static final Set<String> OF_GO =
            Set.of(("break case chan const continue default defer else fallthrough for func go goto if import"
                            + " interface map package range return select struct switch type var any append bool byte cap comparable"
                            + " copy false init int int8 int16 int32 int64 iota len main make new nil panic string true uint8 uint16"
                            + " uint32 uintptr _")
                    .split(" ", -1));

    private final Predicate<String> isTakenOutside;
    private final Set<String> taken = new HashSet<>();
    private final Map<String, Integer> lastNumbers = new HashMap<>();

    Names(Predicate<String> isTakenOutside) {
        this.isTakenOutside = isTakenOutside;
    }

    boolean isTaken(String name) {
        return taken.contains(name) || OF_GO.contains(name) || isTakenOutside.test(name);
    }

    /** {@code main.draw} becomes {@code draw}, {@code text.Concat} {@code textConcat}, and a name that is taken gets a number. */
    String fresh(String wanted) {
        String stem = identifier(wanted.startsWith("main.") ? wanted.substring("main.".length()) : wanted);
        String name = stem;
        while (isTaken(name)) {
            int number = lastNumbers.merge(stem, 2, (last, first) -> last + 1);
            name = stem + (Character.isDigit(stem.charAt(stem.length() - 1)) ? "_" : "") + number;
        }
        taken.add(name);
        return name;
    }

    static String identifier(String name) {
        StringBuilder text = new StringBuilder();
        boolean startsWord = false;
        for (int i = 0; i < name.length() && name.charAt(i) != '$' && name.charAt(i) != '#'; i++) {
            char c = name.charAt(i);
            boolean isKept = c < 0x80 && (Character.isLetterOrDigit(c) || c == '_');
            if (isKept) {
                text.append(startsWord ? Character.toUpperCase(c) : c);
            }
            startsWord = !isKept && !text.isEmpty();
        }
        return text.isEmpty() || Character.isDigit(text.charAt(0)) ? "t" + text : text.toString();
    }
}

package ual.codegen.link;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import ual.codegen.assembly.Symbol;

/**
 * Names symbols so that every assembler accepts them. A name starts with a letter, and differs from all others in more
 * than case. It has an underscore, which no register, mnemonic or numbered label has.
 */
final class Identifiers {
    private static final Pattern FORBIDDEN = Pattern.compile("[^A-Za-z0-9_]+");
    private static final int LONGEST = 60;

    private final Map<Symbol, String> names = new HashMap<>();
    private final Set<String> taken = new HashSet<>();
    private int labels;

    String of(Symbol symbol) {
        return names.computeIfAbsent(symbol, key -> key.title().isEmpty() ? nextLabel() : unique(key.title()));
    }

    private String nextLabel() {
        labels++;
        return "L" + labels;
    }

    private String unique(String title) {
        String stem = FORBIDDEN.matcher(title).replaceAll("_");
        stem = stem.substring(0, Math.min(stem.length(), LONGEST));
        if (!Character.isLetter(stem.charAt(0)) || stem.indexOf('_') < 0) {
            stem = "ual_" + stem;
        }
        String name = stem;
        for (int number = taken.size(); !taken.add(name.toLowerCase(Locale.ROOT)); number++) {
            name = stem + "_" + number;
        }
        return name;
    }
}

package ual.frontend.tree;

import org.jspecify.annotations.Nullable;

/** Checks a literal pattern of {@code find}, {@code match} or {@code gmatch}. */
public final class Pattern {
    private Pattern() {}

    /** Whether it matches only its own text. */
    public static boolean isPlain(String text) {
        return text.chars().allMatch(c -> "^$*+?.()[%-".indexOf(c) < 0);
    }

    /** What is wrong with it, or null if nothing is. */
    public static @Nullable String fault(String text) {
        int open = 0;
        for (int at = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            if (c == '%') {
                if (++at == text.length()) {
                    return "it ends in `%`";
                } else if ("bf0123456789".indexOf(text.charAt(at)) >= 0) {
                    return "`%" + text.charAt(at) + "` is not supported";
                }
            } else if (c == '[') {
                at = endOfSet(text, at);
                if (at < 0) {
                    return "a `[` is never closed";
                }
            } else if (c == '(') {
                open++;
            } else if (c == ')' && --open < 0) {
                return "a `)` has no `(`";
            }
        }
        return open > 0 ? "a `(` is never closed" : null;
    }

    /** The position of the {@code ]} that ends a set, or -1. The first member may be a {@code ]} itself. */
    private static int endOfSet(String text, int start) {
        int first = start + (text.startsWith("[^", start) ? 2 : 1);
        for (int at = first; at < text.length(); at += text.charAt(at) == '%' ? 2 : 1) {
            if (text.charAt(at) == ']' && at > first) {
                return at;
            }
        }
        return -1;
    }
}

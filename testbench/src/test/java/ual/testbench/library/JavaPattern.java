package ual.testbench.library;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A pattern of {@code find}, {@code match} or {@code gmatch}, taken apart.
 *
 * @param malformed what is wrong with it, or null if nothing is
 */
record JavaPattern(
        boolean startsAtStart,
        List<Item> items,
        boolean endsAtEnd,
        int captures,
        @Nullable String malformed) {

    sealed interface Item {}

    /** Bytes of a set. */
    record Bytes(BitSet set, Repeat repeat) implements Item {}

    /** Starts a capture. One that has no {@link Close} is {@code ()}, which captures the position. */
    record Open(int capture) implements Item {}

    record Close(int capture) implements Item {}

    enum Repeat {
        ONCE,
        OPTIONAL,
        MOST,
        SOME,
        FEWEST
    }

    /**
     * Takes a pattern apart.
     *
     * @param mayAnchor false for {@code gmatch}, where a leading {@code ^} stands for itself
     */
    static JavaPattern parse(String text, boolean mayAnchor) {
        boolean anchored = mayAnchor && text.startsWith("^");
        List<Item> items = new ArrayList<>();
        Deque<Integer> open = new ArrayDeque<>();
        int captures = 0;
        int at = anchored ? 1 : 0;
        while (at < text.length() && !(at == text.length() - 1 && text.charAt(at) == '$')) {
            if (text.startsWith("()", at)) {
                items.add(new Open(captures++));
                at += 2;
            } else if (text.charAt(at) == '(') {
                open.push(captures);
                items.add(new Open(captures++));
                at++;
            } else if (text.charAt(at) == ')' && !open.isEmpty()) {
                items.add(new Close(open.pop()));
                at++;
            } else {
                String fault = faultAt(text, at);
                if (fault != null) {
                    return new JavaPattern(false, List.of(), false, 0, fault);
                }
                at = addBytes(text, at, items);
            }
        }
        return new JavaPattern(
                anchored, items, at < text.length(), captures, open.isEmpty() ? null : "a `(` is never closed");
    }

    private static @Nullable String faultAt(String text, int at) {
        char c = text.charAt(at);
        if (c == '%' && at + 1 == text.length()) {
            return "it ends in `%`";
        }
        if (c == '%' && "bf0123456789".indexOf(text.charAt(at + 1)) >= 0) {
            return "`%" + text.charAt(at + 1) + "` is not supported";
        }
        if (c == '[' && endOfSet(text, at) < 0) {
            return "a `[` is never closed";
        }
        return c == ')' ? "a `)` has no `(`" : null;
    }

    private static int addBytes(String text, int start, List<Item> items) {
        BitSet set = new BitSet(256);
        int at = start + 1;
        switch (text.charAt(start)) {
            case '.' -> set.set(0, 256);
            case '%' -> addClass(text.charAt(at++), set);
            case '[' -> {
                at = endOfSet(text, start) + 1;
                addSet(text.substring(start + 1, at - 1), set);
            }
            default -> set.set(text.charAt(start));
        }
        Repeat repeat =
                switch (at < text.length() ? text.charAt(at) : ' ') {
                    case '?' -> Repeat.OPTIONAL;
                    case '*' -> Repeat.MOST;
                    case '+' -> Repeat.SOME;
                    case '-' -> Repeat.FEWEST;
                    default -> Repeat.ONCE;
                };
        items.add(new Bytes(set, repeat));
        return repeat == Repeat.ONCE ? at : at + 1;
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

    private static void addSet(String members, BitSet set) {
        boolean negated = members.startsWith("^");
        int at = negated ? 1 : 0;
        while (at < members.length()) {
            char c = members.charAt(at);
            if (c == '%') {
                addClass(at + 1 < members.length() ? members.charAt(at + 1) : ']', set);
                at += 2;
            } else if (at + 2 < members.length() && members.charAt(at + 1) == '-') {
                set.set(c, Math.max(c, members.charAt(at + 2) + 1));
                at += 3;
            } else {
                set.set(c);
                at++;
            }
        }
        if (negated) {
            set.flip(0, 256);
        }
    }

    private static void addClass(char letter, BitSet set) {
        boolean negated = letter >= 'A' && letter <= 'Z';
        String ranges =
                switch (negated ? Character.toLowerCase(letter) : letter) {
                    case 'a' -> "AZaz";
                    case 'c' -> "\0\37\177\177";
                    case 'd' -> "09";
                    case 'g' -> "!~";
                    case 'l' -> "az";
                    case 'p' -> "!/:@[`{~";
                    case 's' -> "\t\r  ";
                    case 'u' -> "AZ";
                    case 'w' -> "09AZaz";
                    case 'x' -> "09AFaf";
                    default -> "";
                };
        if (ranges.isEmpty()) {
            set.set(letter);
            return;
        }
        BitSet members = new BitSet(256);
        for (int i = 0; i < ranges.length(); i += 2) {
            members.set(ranges.charAt(i), ranges.charAt(i + 1) + 1);
        }
        if (negated) {
            members.flip(0, 256);
        }
        set.or(members);
    }
}

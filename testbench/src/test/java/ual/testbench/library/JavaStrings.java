package ual.testbench.library;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import ual.interpreter.value.Fault;
import ual.interpreter.value.Kinds;
import ual.interpreter.value.Nil;

/** The string methods, the {@code str} package and {@code tonumber}. Methods count from 1, and from the end below 0. */
final class JavaStrings {
    private static final String SPACES = " \t\n\13\f\r";

    private JavaStrings() {}

    static Object toNumber(Object value) {
        if (!(value instanceof String text)) {
            return value instanceof Integer ? value : Nil.NIL;
        }
        int at = 0;
        int end = text.length();
        while (at < end && SPACES.indexOf(text.charAt(at)) >= 0) {
            at++;
        }
        while (at < end && SPACES.indexOf(text.charAt(end - 1)) >= 0) {
            end--;
        }
        boolean negative = text.startsWith("-", at);
        at += negative || text.startsWith("+", at) ? 1 : 0;
        int radix = text.regionMatches(true, at, "0x", 0, 2) ? 16 : text.regionMatches(true, at, "0b", 0, 2) ? 2 : 10;
        at += radix == 10 ? 0 : 2;
        long magnitude = 0;
        for (int i = at; i < end; i++) {
            int digit = Character.digit(text.charAt(i), radix);
            magnitude = magnitude * radix + digit;
            if (digit < 0 || magnitude > 0xFFFFFFFFL) {
                return Nil.NIL;
            }
        }
        return at >= end ? Nil.NIL : (Object) (int) (negative ? -magnitude : magnitude);
    }

    private static int fromOne(String text, int position) {
        return position >= 0 ? position : Math.max(0, text.length() + position + 1);
    }

    static String sub(String text, int first, int last) {
        int start = Math.max(1, fromOne(text, first));
        int end = Math.min(text.length(), fromOne(text, last));
        return start > end ? "" : text.substring(start - 1, end);
    }

    static Object byteAt(String text, int position) {
        int index = fromOne(text, position);
        return index < 1 || index > text.length() ? Nil.NIL : (Object) (int) text.charAt(index - 1);
    }

    /** Moves the 26 letters that start at {@code from} to {@code to}. */
    static String changeCase(String text, char from, char to) {
        char[] bytes = text.toCharArray();
        for (int i = 0; i < bytes.length; i++) {
            if (bytes[i] >= from && bytes[i] < from + 26) {
                bytes[i] = (char) (bytes[i] - from + to);
            }
        }
        return new String(bytes);
    }

    static String repeat(String text, int count) {
        return text.repeat(Math.max(0, count));
    }

    static Object[] findPlain(String text, String part, int from) {
        int start = Math.max(1, fromOne(text, from)) - 1;
        int found = start > text.length() ? -1 : text.indexOf(part, start);
        return found < 0 ? JavaLibrary.result(Nil.NIL) : JavaLibrary.results(found + 1, found + part.length());
    }

    /** What {@code find} gives if {@code withPlace}, else what {@code match} gives. */
    static Object[] search(String text, String patternText, int from, boolean withPlace) {
        JavaPattern pattern = parse(patternText, true);
        JavaMatcher matcher = new JavaMatcher(pattern, text);
        for (int start = Math.max(1, fromOne(text, from)) - 1; start <= text.length(); start++) {
            int end = matcher.matchAt(start);
            if (end != JavaMatcher.NO_MATCH && !withPlace) {
                return capturesOrWhole(matcher, text, start, end);
            }
            if (end != JavaMatcher.NO_MATCH) {
                List<Object> results = new ArrayList<>(List.of(start + 1, end));
                results.addAll(Arrays.asList(matcher.captures()));
                return results.toArray();
            }
            if (pattern.startsAtStart()) {
                break;
            }
        }
        return JavaLibrary.result(Nil.NIL);
    }

    /** No match may end where the one before it did, which keeps an empty match from repeating. */
    static Supplier<Object[]> matches(String text, String patternText) {
        JavaMatcher matcher = new JavaMatcher(parse(patternText, false), text);
        int[] lastEnd = {JavaMatcher.NO_MATCH};
        return () -> {
            for (int start = Math.max(0, lastEnd[0]); start <= text.length(); start++) {
                int end = matcher.matchAt(start);
                if (end != JavaMatcher.NO_MATCH && end != lastEnd[0]) {
                    lastEnd[0] = end;
                    return capturesOrWhole(matcher, text, start, end);
                }
            }
            return JavaLibrary.result(Nil.NIL);
        };
    }

    private static Object[] capturesOrWhole(JavaMatcher matcher, String text, int start, int end) {
        Object[] captures = matcher.captures();
        return captures.length > 0 ? captures : JavaLibrary.result(text.substring(start, end));
    }

    private static JavaPattern parse(String text, boolean mayAnchor) {
        JavaPattern pattern = JavaPattern.parse(text, mayAnchor);
        if (pattern.malformed() != null) {
            throw Fault.badArgument();
        }
        return pattern;
    }

    static Object[] split(String text, String separator) {
        List<Object> parts = new ArrayList<>();
        int start = 0;
        if (separator.isEmpty()) {
            for (; start < text.length(); start++) {
                parts.add(text.substring(start, start + 1));
            }
        } else {
            for (int end = text.indexOf(separator); end >= 0; end = text.indexOf(separator, start)) {
                parts.add(text.substring(start, end));
                start = end + separator.length();
            }
            parts.add(text.substring(start));
        }
        return parts.toArray();
    }

    static String join(Object[] parts, String separator) {
        List<String> texts = new ArrayList<>();
        for (Object part : parts) {
            String text = Kinds.joinable(part);
            texts.add(text);
        }
        return String.join(separator, texts);
    }

    static String character(int code) {
        if (code < 0 || code > 255) {
            throw Fault.badArgument();
        }
        return String.valueOf((char) code);
    }
}

package ual.interpreter.library;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import ual.frontend.tree.Pattern;
import ual.interpreter.value.Fault;
import ual.interpreter.value.Heap;
import ual.interpreter.value.Kinds;
import ual.interpreter.value.Nil;

/** The string methods, the {@code str} package and {@code tonumber}. Methods count from 1, and from the end below 0. */
final class Strings {
    private static final String SPACES = " \t\n\13\f\r";

    private final Heap heap;
    private final Runnable onStep;

    Strings(Heap heap, Runnable onStep) {
        this.heap = heap;
        this.onStep = onStep;
    }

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

    String sub(String text, int first, int last) {
        int start = Math.max(1, fromOne(text, first));
        int end = Math.min(text.length(), fromOne(text, last));
        return start > end ? "" : heap.keep(text.substring(start - 1, end));
    }

    static Object byteAt(String text, int position) {
        int index = fromOne(text, position);
        return index < 1 || index > text.length() ? Nil.NIL : (Object) (int) text.charAt(index - 1);
    }

    /** Moves the 26 letters that start at {@code from} to {@code to}. */
    String changeCase(String text, char from, char to) {
        char[] bytes = text.toCharArray();
        for (int i = 0; i < bytes.length; i++) {
            if (bytes[i] >= from && bytes[i] < from + 26) {
                bytes[i] = (char) (bytes[i] - from + to);
            }
        }
        return heap.keep(new String(bytes));
    }

    String repeat(String text, int count) {
        heap.charge((long) text.length() * Math.max(0, count));
        return text.repeat(Math.max(0, count));
    }

    static Object[] findPlain(String text, String part, int from) {
        int start = Math.max(1, fromOne(text, from)) - 1;
        int found = start > text.length() ? -1 : text.indexOf(part, start);
        return found < 0 ? Native.result(Nil.NIL) : Native.results(found + 1, found + part.length());
    }

    /** What {@code find} gives if {@code withPlace}, else what {@code match} gives. */
    Object[] search(String text, String patternText, int from, boolean withPlace) {
        Pattern pattern = parse(patternText, true);
        Matcher matcher = new Matcher(pattern, text, onStep);
        for (int start = Math.max(1, fromOne(text, from)) - 1; start <= text.length(); start++) {
            int end = matcher.matchAt(start);
            if (end != Matcher.NO_MATCH && !withPlace) {
                return capturesOrWhole(matcher, text, start, end);
            }
            if (end != Matcher.NO_MATCH) {
                List<Object> results = new ArrayList<>(List.of(start + 1, end));
                results.addAll(Arrays.asList(matcher.captures(heap)));
                return results.toArray();
            }
            if (pattern.startsAtStart()) {
                break;
            }
        }
        return Native.result(Nil.NIL);
    }

    /** No match may end where the one before it did, which keeps an empty match from repeating. */
    Native matches(String text, String patternText) {
        Matcher matcher = new Matcher(parse(patternText, false), text, onStep);
        int[] lastEnd = {Matcher.NO_MATCH};
        return new Native(text, arguments -> {
            for (int start = Math.max(0, lastEnd[0]); start <= text.length(); start++) {
                int end = matcher.matchAt(start);
                if (end != Matcher.NO_MATCH && end != lastEnd[0]) {
                    lastEnd[0] = end;
                    return capturesOrWhole(matcher, text, start, end);
                }
            }
            return Native.result(Nil.NIL);
        });
    }

    private Object[] capturesOrWhole(Matcher matcher, String text, int start, int end) {
        Object[] captures = matcher.captures(heap);
        return captures.length > 0 ? captures : Native.result(heap.keep(text.substring(start, end)));
    }

    private static Pattern parse(String text, boolean mayAnchor) {
        Pattern pattern = Pattern.parse(text, mayAnchor);
        if (pattern.malformed() != null) {
            throw Fault.badArgument();
        }
        return pattern;
    }

    Object[] split(String text, String separator) {
        List<Object> parts = new ArrayList<>();
        int start = 0;
        if (separator.isEmpty()) {
            heap.charge((long) text.length() * Heap.OBJECT_BYTES);
            for (; start < text.length(); start++) {
                parts.add(text.substring(start, start + 1));
            }
        } else {
            for (int end = text.indexOf(separator); end >= 0; end = text.indexOf(separator, start)) {
                parts.add(heap.keep(text.substring(start, end)));
                start = end + separator.length();
            }
            parts.add(heap.keep(text.substring(start)));
        }
        heap.chargeArray(parts.size());
        return parts.toArray();
    }

    String join(Object[] parts, String separator) {
        List<String> texts = new ArrayList<>();
        long length = 0;
        for (Object part : parts) {
            String text = Kinds.joinable(part);
            texts.add(text);
            length += (long) text.length() + separator.length();
        }
        heap.charge(length);
        return String.join(separator, texts);
    }

    static String character(int code) {
        if (code < 0 || code > 255) {
            throw Fault.badArgument();
        }
        return String.valueOf((char) code);
    }
}

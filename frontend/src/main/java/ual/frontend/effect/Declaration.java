package ual.frontend.effect;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Diagnostics;
import ual.frontend.source.Span;

/** A stack effect as a comment declares it: {@code ( a b . r -- c )}, or {@code ( -> )} for a handler. */
record Declaration(Side before, Side after, Span at) {
    private static final Pattern OPENING = Pattern.compile("\\s*+(?:--++|//++|/\\*++)[ \t]*+\\((?!doc\\s)");
    private static final Pattern ITEM = Pattern.compile("--++|->|(?:(?!--|->)\\S)++");

    /** Older Forths have three hyphens, and a word processor makes one long dash of two. */
    private static final Pattern DASHES = Pattern.compile("--+|[\u2013\u2014]");

    /** The items on one side of the dashes. */
    record Side(int data, int returns) {
        int on(Shared stack) {
            return stack == Shared.DSTACK ? data : returns;
        }
    }

    int takes(Shared stack) {
        return before.on(stack);
    }

    int change(Shared stack) {
        return after.on(stack) - before.on(stack);
    }

    /** The declaration in the first of the comments, if that is one. A comment that only looks like one is reported. */
    static @Nullable Declaration find(Span comments, Diagnostics diagnostics) {
        String text = comments.text();
        Matcher opening = OPENING.matcher(text);
        if (!opening.lookingAt()) {
            return null;
        }
        int end = opening.end();
        int open = 1;
        for (; open > 0 && end < text.length() && text.charAt(end) != '\n'; end++) {
            open += text.charAt(end) == '(' ? 1 : text.charAt(end) == ')' ? -1 : 0;
        }
        List<String> items = items(text.substring(opening.end(), open == 0 ? end - 1 : end));
        int dashes = Math.max(items.indexOf("--"), items.indexOf("->"));
        if (dashes < 0) {
            return null;
        }
        Span at = new Span(comments.source(), comments.start() + opening.end() - 1, comments.start() + end);
        Side before = side(items.subList(0, dashes));
        Side after = side(items.subList(dashes + 1, items.size()));
        if (items.contains("->") && items.size() > 1) {
            diagnostics.report(Diagnostic.warning(at, "this stack effect is ignored: a handler, `( -> )`, has no items")
                    .withHint("any other function has `--` between what it takes and what it leaves"));
        } else if (open > 0 || before == null || after == null) {
            diagnostics.report(Diagnostic.warning(at, "this stack effect is ignored, as it is malformed")
                    .withHint("write `( before -- after )`, with at most one `.` on each side for rstack"));
        } else {
            return new Declaration(before, after, at);
        }
        return null;
    }

    /** Square brackets only group, and round ones that stand alone hold a remark. */
    private static List<String> items(String text) {
        List<String> items = new ArrayList<>();
        int remarks = 0;
        for (Matcher matcher = ITEM.matcher(text); matcher.find(); ) {
            String item = matcher.group();
            if (item.equals("(")) {
                remarks++;
            } else if (item.equals(")")) {
                remarks--;
            } else if (remarks == 0 && !item.equals("[") && !item.equals("]")) {
                items.add(DASHES.matcher(item).matches() ? "--" : item);
            }
        }
        return items;
    }

    private static @Nullable Side side(List<String> items) {
        int dot = items.indexOf(".");
        if (items.contains("--") || dot != items.lastIndexOf(".")) {
            return null;
        }
        return dot < 0 ? new Side(items.size(), 0) : new Side(dot, items.size() - dot - 1);
    }
}

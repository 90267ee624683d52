package ual.frontend.diagnostic;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Phrases that many diagnostics share. */
public final class Wording {
    private static final int LONGEST_QUOTE = 60;

    private Wording() {}

    /** A piece of the user's text in backquotes, cut short if it is long. */
    public static String quote(String text) {
        return "`" + (text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text) + "`";
    }

    /** Such as {@code 1 item} or {@code 3 items}. */
    public static String count(int number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    /** A question that offers the candidate nearest to a misspelt name, or null if none is near. */
    public static @Nullable String didYouMean(String name, Iterable<String> candidates) {
        String nearest = nearest(name, candidates);
        return nearest == null ? null : "did you mean " + quote(nearest) + "?";
    }

    /** The first of the candidates that are fewest edits away, if that is at most one edit in three letters. */
    public static @Nullable String nearest(String name, Iterable<String> candidates) {
        if (name.length() > LONGEST_QUOTE) {
            return null;
        }
        String best = null;
        int bound = (name.length() + 1) / 3 + 1;
        String folded = name.toLowerCase(Locale.ROOT);
        for (String candidate : candidates) {
            if (Math.abs(candidate.length() - name.length()) < bound && !candidate.equals(name)) {
                int distance = distance(folded, candidate.toLowerCase(Locale.ROOT));
                if (distance < bound) {
                    best = candidate;
                    bound = distance;
                }
            }
        }
        return best;
    }

    /** Insertions, deletions, changes and swaps of neighbours. */
    private static int distance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(change, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}

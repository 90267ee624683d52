package ual.frontend.tree;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a function of the runtime declares in its {@code --!} comment. The terms bind only calls of a public function:
 * all kinds are checked ({@code wrong type}), then all ranges ({@code bad argument}), then nil gives way to defaults.
 *
 * @param parameters the named ones, a string method's receiver included
 * @param results null if their number varies
 * @param copiedFor the parameter for each constant of which a raw function has a copy, or -1
 */
public record Contract(
        List<Terms> parameters,
        boolean variadic,
        @Nullable List<Terms> results,
        Set<Trait> traits,
        @Nullable Builtin builtin,
        int copiedFor) {

    /** As a number of results. */
    public static final int VARIES = -1;

    public enum Trait {
        /** Its body is lowered at each call, where constants fold. */
        INLINE,
        /** It is told the place of the user's call, and may fault there. */
        FAULTS,
        NEVER_RETURNS,
        /** It may run the user's code, with the caller's stacks, before it returns. */
        CALLS_BACK,
        /** Handlers may start or stop running at a call of it, and at its natives. */
        BARRIER,
        /** It is written as a constant is, and called wherever it is named. */
        VALUE
    }

    /** What a value is for, which lets the compiler say more about it. */
    public enum Role {
        NONE,
        /** A result that is a byte of text. */
        BYTE,
        /** An integer of which only so many bits are kept. */
        LOW8,
        LOW16,
        /** A first parameter that is one of the board's pins. */
        PIN,
        FORMAT,
        PATTERN,
        /** If true, the pattern is just text. */
        PLAIN
    }

    /** What one parameter or result may be. The bounds are for an integer. */
    public record Terms(
            Set<Kind> kinds,
            int least,
            int greatest,
            Role role,
            @Nullable Expr fallback) {
        public static final Terms ANY =
                new Terms(Set.of(Kind.values()), Integer.MIN_VALUE, Integer.MAX_VALUE, Role.NONE, null);

        public boolean includes(int integer) {
            return least <= integer && integer <= greatest;
        }

        /** Its kind, if there is no choice. */
        public @Nullable Kind onlyKind() {
            return kinds.size() == 1 ? kinds.iterator().next() : null;
        }
    }

    /** Of a function that declares nothing. */
    public static Contract silent(int parameterCount, boolean variadic) {
        return new Contract(Collections.nCopies(parameterCount, Terms.ANY), variadic, List.of(), Set.of(), null, -1);
    }

    public boolean is(Trait trait) {
        return traits.contains(trait);
    }

    public int resultCount() {
        return results == null ? VARIES : results.size();
    }

    /** The index of the parameter that has that role, or -1. */
    public int indexOf(Role role) {
        for (int i = 0; i < parameters.size(); i++) {
            if (parameters.get(i).role() == role) {
                return i;
            }
        }
        return -1;
    }
}

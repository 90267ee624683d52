package ual.frontend.tree;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A list of values: one from each of {@code fixed}, left to right, then all those of {@code rest}, perhaps none. */
public record Values(List<Expr> fixed, Expr.@Nullable Multiple rest) {
    public static final Values NONE = new Values(List.of(), null);

    public static Values of(Expr value) {
        return new Values(List.of(value), null);
    }

    /** The expression that is written last, or null if there is none. */
    public @Nullable Expr last() {
        return rest != null || fixed.isEmpty() ? rest : fixed.get(fixed.size() - 1);
    }

    /** Whether nothing is written in the list, which is not the same as giving no values. */
    public boolean isEmpty() {
        return fixed.isEmpty() && rest == null;
    }
}

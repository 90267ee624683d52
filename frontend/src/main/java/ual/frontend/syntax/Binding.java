package ual.frontend.syntax;

import org.jspecify.annotations.Nullable;
import ual.frontend.tree.Local;

/** A local that is in scope, at the head of the list of all that are. */
public final class Binding {
    private final Local local;
    private final @Nullable Binding previous;
    final @Nullable Local shadowed;

    Binding(Local local, @Nullable Binding previous, @Nullable Local shadowed) {
        this.local = local;
        this.previous = previous;
        this.shadowed = shadowed;
    }

    public Local local() {
        return local;
    }

    public @Nullable Binding previous() {
        return previous;
    }
}

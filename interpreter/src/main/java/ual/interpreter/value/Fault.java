package ual.interpreter.value;

import org.jspecify.annotations.Nullable;
import ual.frontend.source.Span;

/** Ends the program with {@code error: KIND}. The innermost operator, word or call that it passes gives it its place. */
public final class Fault extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String kind;
    private final boolean isExhaustion;
    private transient @Nullable Span at;

    private Fault(String kind, boolean isExhaustion) {
        super(kind, null, false, false);
        this.kind = kind;
        this.isExhaustion = isExhaustion;
    }

    public static Fault of(String kind) {
        return new Fault(kind, false);
    }

    public static Fault wrongType() {
        return of("wrong type");
    }

    public static Fault badArgument() {
        return of("bad argument");
    }

    public static Fault outOfMemory() {
        return new Fault("out of memory", true);
    }

    public static Fault callStackOverflow() {
        return new Fault("call stack overflow", true);
    }

    /** Gives the fault a place, unless it has one. Running out of room has none, as on the chips. */
    public Fault at(Span place) {
        if (at == null && !isExhaustion) {
            at = place;
        }
        return this;
    }

    public boolean isExhaustion() {
        return isExhaustion;
    }

    /** The line for the console. */
    public String report() {
        return "error: " + kind + (at == null ? "" : " at " + Kinds.bytesOf(at.fileName()) + ":" + at.line()) + "\n";
    }
}

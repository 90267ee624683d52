package ual.frontend.tree;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import ual.frontend.source.Span;

/**
 * A function's code; compared by identity. A call binds the arguments to the parameters, nil for those missing, and
 * drops the others unless the function is variadic. Running off the end of the body gives no results.
 */
public final class Function {
    public static final String INITIALIZER = ".init";

    private final String packageName;
    private final String name;
    private final Span at;
    private @Nullable Definition definition;
    private @Nullable Supplier<Definition> pending;

    /**
     * What is known only once the body is resolved, by which time other bodies already refer to the function.
     *
     * @param captures the locals of enclosing functions that this one uses, or that a function inside it uses
     * @param slots one more than the greatest {@link Local#slot()} of any local that it declares or captures
     */
    public record Definition(
            List<Local> parameters, boolean variadic, List<Local> captures, List<Stmt> body, int slots) {}

    public Function(String packageName, String name, Span at) {
        this.packageName = packageName;
        this.name = name;
        this.at = at;
    }

    public void define(Definition resolved) {
        definition = resolved;
    }

    /** Puts off resolving the body until somebody asks for it. */
    public void defineLater(Supplier<Definition> resolver) {
        pending = resolver;
    }

    public Definition definition() {
        if (pending != null) {
            Supplier<Definition> resolver = pending;
            pending = null;
            definition = resolver.get();
        }
        if (definition == null) {
            throw new IllegalStateException(this + " is not resolved yet");
        }
        return definition;
    }

    public String packageName() {
        return packageName;
    }

    /** Unique in its package. A function inside {@code f} is {@code f.name} or {@code f.1}; the initializer {@code .init}. */
    public String name() {
        return name;
    }

    public boolean isInitializer() {
        return name.equals(INITIALIZER);
    }

    public Span at() {
        return at;
    }

    public List<Local> parameters() {
        return definition().parameters();
    }

    public boolean variadic() {
        return definition().variadic();
    }

    public List<Local> captures() {
        return definition().captures();
    }

    public List<Stmt> body() {
        return definition().body();
    }

    @Override
    public String toString() {
        return packageName + "." + name;
    }
}

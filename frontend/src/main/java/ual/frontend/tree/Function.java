package ual.frontend.tree;

import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import ual.frontend.source.Span;

/**
 * A function's code; compared by identity. A call binds the arguments to the parameters, nil for those missing, and
 * drops the others unless the function is variadic. Running off the end of the body gives no results.
 */
public final class Function {
    public static final String INITIALIZER = ".init";

    /** The package of the functions that need no package's name. */
    public static final String BASE = "base";

    private final String packageName;
    private final String name;
    private final Dialect dialect;
    private final Contract contract;
    private final Span at;
    private volatile @Nullable Definition definition;
    private @Nullable Supplier<Definition> pending;
    private Object lock = this;

    /**
     * What is known only once the body is resolved, by which time other bodies already refer to the function.
     *
     * @param captures the locals of enclosing functions that this one uses, or that a function inside it uses
     * @param slots one more than the greatest {@link Local#slot()} of any local that it declares or captures
     */
    public record Definition(
            List<Local> parameters, boolean variadic, List<Local> captures, List<Stmt> body, int slots) {}

    public Function(String packageName, String name, Dialect dialect, Contract contract, Span at) {
        this.packageName = packageName;
        this.name = name;
        this.dialect = dialect;
        this.contract = contract;
        this.at = at;
    }

    /** One of the user's, without parameters. */
    public Function(String packageName, String name, Span at) {
        this(packageName, name, Dialect.USER, Contract.silent(0, false), at);
    }

    public void define(Definition resolved) {
        definition = resolved;
    }

    /** Puts off resolving the body until somebody asks for it, perhaps several threads that run one program. */
    public void defineLater(Object resolversLock, Supplier<Definition> resolver) {
        lock = resolversLock;
        pending = resolver;
    }

    public Definition definition() {
        Definition known = definition;
        return known != null ? known : resolve(lock);
    }

    private Definition resolve(Object resolversLock) {
        synchronized (resolversLock) {
            Supplier<Definition> resolver = pending;
            pending = null;
            if (resolver != null) {
                definition = resolver.get();
            }
            return Objects.requireNonNull(definition, () -> this + " is not resolved yet");
        }
    }

    public Dialect dialect() {
        return dialect;
    }

    public Contract contract() {
        return contract;
    }

    /** How a program names a function of the library. */
    public String spelling() {
        return packageName.equals(BASE) ? name : toString();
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

package ual.frontend.tree;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A package's variable, nil until assigned; compared by identity. A top-level {@code local} is one too, and so is a
 * top-level function that something assigns to, which the initializer stores before all else.
 */
public final class Global {
    private final String packageName;
    private final String name;
    private final boolean reassigned;
    private final @Nullable Function initializer;

    /** @param initializer its package's, if that is one of the runtime's */
    public Global(String packageName, String name, boolean reassigned, @Nullable Function initializer) {
        this.packageName = packageName;
        this.name = name;
        this.reassigned = reassigned;
        this.initializer = initializer;
    }

    public Dialect dialect() {
        return initializer == null ? Dialect.USER : initializer.dialect();
    }

    /** The constant that a global of the runtime starts as, if it is given one. The runtime's initializers never run. */
    public @Nullable Expr start() {
        for (Stmt statement : initializer == null ? List.<Stmt>of() : initializer.body()) {
            for (int i = 0;
                    statement instanceof Stmt.Assign assign
                            && i < assign.targets().size();
                    i++) {
                if (assign.targets().get(i) instanceof Expr.GlobalVariable target
                        && target.global().equals(this)) {
                    List<Expr> fixed = assign.values().fixed();
                    return i < fixed.size()
                            ? fixed.get(i)
                            : i == fixed.size() ? assign.values().rest() : null;
                }
            }
        }
        return null;
    }

    public String packageName() {
        return packageName;
    }

    public String name() {
        return name;
    }

    /** False if its only assignment is one top-level statement of its package. It still reads as nil before that. */
    public boolean reassigned() {
        return reassigned;
    }

    @Override
    public String toString() {
        return packageName + "." + name;
    }
}

package ual.frontend.tree;

/**
 * A package's variable, nil until assigned; compared by identity. A top-level {@code local} is one too, and so is a
 * top-level function that something assigns to, which the initializer stores before all else.
 */
public final class Global {
    private final String packageName;
    private final String name;
    private final boolean reassigned;

    public Global(String packageName, String name, boolean reassigned) {
        this.packageName = packageName;
        this.name = name;
        this.reassigned = reassigned;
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

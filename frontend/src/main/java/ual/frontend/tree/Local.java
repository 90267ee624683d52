package ual.frontend.tree;

/**
 * A parameter, local or loop variable; compared by identity. Each run of its declaration makes a fresh variable. One
 * that is captured and reassigned needs a cell that closures share; one that is only captured can be copied.
 */
public final class Local {
    private final String name;
    private final int slot;
    private boolean captured;
    private boolean reassigned;

    public Local(String name, int slot) {
        this.name = name;
        this.slot = slot;
    }

    public void markCaptured() {
        captured = true;
    }

    public void markReassigned() {
        reassigned = true;
    }

    public String name() {
        return name;
    }

    /** A small number that no other local in scope at the same time has, those of enclosing functions included. */
    public int slot() {
        return slot;
    }

    /** Whether a function inside the declaring one uses it. */
    public boolean captured() {
        return captured;
    }

    /** Whether it is the target of any {@link Stmt.Assign}. */
    public boolean reassigned() {
        return reassigned;
    }

    @Override
    public String toString() {
        return name;
    }
}

package ual.ir;

import java.util.ArrayList;
import java.util.List;

/** A way out of a block, with an argument for each of the target's parameters. */
public final class Edge {
    private Block target;
    private boolean isSeldom;
    private final List<Operand> arguments;

    public Edge(Block target, List<? extends Operand> arguments) {
        this.target = target;
        this.arguments = new ArrayList<>(arguments);
    }

    public static Edge to(Block target, Operand... arguments) {
        return new Edge(target, List.of(arguments));
    }

    public Block target() {
        return target;
    }

    public void setTarget(Block target) {
        this.target = target;
    }

    public List<Operand> arguments() {
        return arguments;
    }

    /** A guess that a branch hardly ever goes this way. Only layout and register allocation heed it. */
    public boolean isSeldom() {
        return isSeldom;
    }

    public void markSeldom() {
        isSeldom = true;
    }

    public Edge copyTo(Block other) {
        Edge copy = new Edge(other, arguments);
        copy.isSeldom = isSeldom;
        return copy;
    }
}

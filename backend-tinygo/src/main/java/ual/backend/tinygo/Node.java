package ual.backend.tinygo;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.backend.tinygo.syntax.Expr;
import ual.backend.tinygo.syntax.Stmt;

/** A block of a flow graph that is already written in Go, all but the way out of it. */
final class Node {
    final List<Stmt> statements = new ArrayList<>();

    /** None after a return; for a condition, where it is true and where not; for a switch, the default last. */
    final List<Node> targets = new ArrayList<>();

    /** The condition, or the subject of the switch; null if there is at most one target. */
    @Nullable
    Expr decider;

    /** Null unless it is a switch. */
    @Nullable
    List<Integer> keys;

    boolean isBranch() {
        return decider != null && keys == null;
    }
}

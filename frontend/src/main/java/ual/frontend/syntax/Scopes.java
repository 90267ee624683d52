package ual.frontend.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.frontend.source.Span;
import ual.frontend.tree.Local;

/**
 * The locals in scope at the parser's position. The parser binds them because a file's globals are the names that it
 * assigns and that are no locals, and all of those must be known before the first body is resolved.
 */
final class Scopes {
    private final Map<String, Local> byName = new HashMap<>();
    private final List<ParsedFile.Assignment> assignments = new ArrayList<>();
    private @Nullable Binding newest;
    private int mostSlots;

    /** The next free slot, which also marks the start of a scope. */
    int mark() {
        return newest == null ? 0 : newest.local().slot() + 1;
    }

    /** Ends the scope of every local declared since the mark. */
    void release(int mark) {
        while (newest != null && newest.local().slot() >= mark) {
            if (newest.shadowed == null) {
                byName.remove(newest.local().name());
            } else {
                byName.put(newest.local().name(), newest.shadowed);
            }
            newest = newest.previous();
        }
    }

    Local declare(String name) {
        Local local = new Local(name, mark());
        newest = new Binding(local, newest, byName.put(name, local));
        mostSlots = Math.max(mostSlots, mark());
        return local;
    }

    Node refer(String name, Span at) {
        Local local = byName.get(name);
        return local == null ? new Node.Name(name, newest, at) : new Node.Variable(local, at);
    }

    /** Starts counting slots afresh, and gives the count so far. */
    int exchangeMostSlots(int count) {
        int before = mostSlots;
        mostSlots = count;
        return before;
    }

    void assigned(Node target, boolean topLevel) {
        if (target instanceof Node.Variable variable) {
            variable.local().markReassigned();
        } else if (target instanceof Node.Name name) {
            assignments.add(new ParsedFile.Assignment("", name.text(), topLevel, name.at()));
        } else if (target instanceof Node.Member member && member.container() instanceof Node.Name owner) {
            assignments.add(new ParsedFile.Assignment(owner.text(), member.name(), false, member.at()));
        }
    }

    List<ParsedFile.Assignment> assignments() {
        return assignments;
    }
}

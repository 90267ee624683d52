package ual.ir.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/** The strongly connected components of any graph, by Tarjan's algorithm. */
public final class Components<T> {
    private static final int FINISHED = Integer.MAX_VALUE;

    private record Visit<T>(T node, int number, Iterator<T> successors) {}

    private final Function<T, ? extends Iterable<T>> successors;
    private final Map<T, Integer> lowest = new HashMap<>();
    private final Deque<T> open = new ArrayDeque<>();
    private final List<List<T>> components = new ArrayList<>();
    private final Set<T> cyclic = new HashSet<>();

    public Components(Iterable<T> roots, Function<T, ? extends Iterable<T>> successors) {
        this.successors = successors;
        for (T root : roots) {
            if (!lowest.containsKey(root)) {
                search(root);
            }
        }
    }

    /** Those that the roots reach, each after all that it leads to. */
    public List<List<T>> bottomUp() {
        return components;
    }

    public boolean isInCycle(T node) {
        return cyclic.contains(node);
    }

    private void search(T root) {
        Deque<Visit<T>> path = new ArrayDeque<>();
        path.push(enter(root));
        while (!path.isEmpty()) {
            Visit<T> visit = path.element();
            if (visit.successors().hasNext()) {
                T next = visit.successors().next();
                if (next.equals(visit.node())) {
                    cyclic.add(next);
                } else if (lowest.containsKey(next)) {
                    lower(visit.node(), next);
                } else {
                    path.push(enter(next));
                }
                continue;
            }
            path.pop();
            if (Objects.requireNonNull(lowest.get(visit.node())) == visit.number()) {
                close(visit.node());
            } else {
                lower(path.element().node(), visit.node());
            }
        }
    }

    private Visit<T> enter(T node) {
        int number = lowest.size();
        lowest.put(node, number);
        open.push(node);
        return new Visit<>(node, number, successors.apply(node).iterator());
    }

    private void lower(T node, T reached) {
        lowest.merge(node, Objects.requireNonNull(lowest.get(reached)), Math::min);
    }

    private void close(T head) {
        List<T> component = new ArrayList<>();
        T member;
        do {
            member = open.pop();
            lowest.put(member, FINISHED);
            component.add(member);
        } while (!member.equals(head));
        if (component.size() > 1) {
            cyclic.addAll(component);
        }
        components.add(component);
    }
}

package ual.testbench.generator;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Makes a failing program small. It changes the tree in place and undoes each change after which the failure is gone.
 * It drops runs of statements or words, halving the length of the run; replaces a statement by a block inside it; and
 * replaces an expression by the simplest of its sort or by one of its own operands. Expressions wait until no statement
 * will go, since each try costs a compilation.
 */
public final class Shrinker {
    private final Fragment root;
    private final Function<Fragment, String> printer;
    private final Predicate<String> stillFails;
    private final Set<String> tried = new HashSet<>();
    private String smallest;

    /** @param printer gives the program that the root stands for */
    public Shrinker(Fragment root, Function<Fragment, String> printer, Predicate<String> stillFails) {
        this.root = root;
        this.printer = printer;
        this.stillFails = stillFails;
        this.smallest = printer.apply(root);
    }

    public String shrink() {
        String before;
        do {
            before = smallest;
            shrinkLists(root);
            if (before.equals(smallest)) {
                shrinkExpressions(root);
            }
        } while (!before.equals(smallest));
        return smallest;
    }

    /** Goes from the end, since uses must go before their declarations can. */
    private void shrinkLists(Fragment fragment) {
        List<Fragment> parts = fragment.parts;
        boolean isList = fragment.sort == Sort.BLOCK || fragment.sort == Sort.WORDS;
        for (int run = isList ? parts.size() : 0; run > 0; run /= 2) {
            for (int end = parts.size(); end >= run; end -= run) {
                replace(parts, end - run, end, List.of());
            }
        }
        for (int i = parts.size() - 1; i >= 0; i--) {
            if (fragment.sort != Sort.BLOCK || fragment == root || !unwrap(parts, i)) {
                shrinkLists(parts.get(i));
            }
        }
    }

    private boolean unwrap(List<Fragment> statements, int at) {
        for (Fragment block : nearest(statements.get(at), Sort.BLOCK)) {
            if (replace(statements, at, at + 1, block.parts)) {
                return true;
            }
        }
        return false;
    }

    private void shrinkExpressions(Fragment fragment) {
        List<Fragment> parts = fragment.parts;
        for (int i = parts.size() - 1; i >= 0; i--) {
            boolean hasShrunk = true;
            while (hasShrunk && parts.get(i).sort.isExpression()) {
                hasShrunk = simplify(parts, i);
            }
            shrinkExpressions(parts.get(i));
        }
    }

    private boolean simplify(List<Fragment> parts, int at) {
        Sort sort = parts.get(at).sort;
        List<Fragment> candidates = nearest(parts.get(at), sort);
        candidates.add(0, Fragment.of(sort, sort.simplest));
        if (sort == Sort.INTEGER) {
            candidates.add(1, Fragment.integer("1"));
        }
        for (Fragment candidate : candidates) {
            if (replace(parts, at, at + 1, List.of(candidate))) {
                return true;
            }
        }
        return false;
    }

    /** The fragments of a sort below this one that are not inside another of them. */
    private static List<Fragment> nearest(Fragment fragment, Sort sort) {
        List<Fragment> found = new ArrayList<>();
        for (Fragment part : fragment.parts) {
            found.addAll(part.sort == sort ? List.of(part) : nearest(part, sort));
        }
        return found;
    }

    private boolean replace(List<Fragment> parts, int from, int to, List<Fragment> replacement) {
        List<Fragment> old = List.copyOf(parts);
        parts.subList(from, to).clear();
        parts.addAll(from, replacement);
        String text = printer.apply(root);
        if (text.length() < smallest.length() && tried.add(text) && stillFails.test(text)) {
            smallest = text;
            return true;
        }
        parts.clear();
        parts.addAll(old);
        return false;
    }
}

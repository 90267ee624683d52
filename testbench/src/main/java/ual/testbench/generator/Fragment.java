package ual.testbench.generator;

import java.util.ArrayList;
import java.util.List;

/** A piece of source text: a template in which each {@code $} stands for the next of its parts. */
public final class Fragment {
    final Sort sort;
    final List<Fragment> parts;
    private final String template;

    private Fragment(Sort sort, String template, List<Fragment> parts) {
        this.sort = sort;
        this.template = template;
        this.parts = parts;
    }

    /** A part that is not a fragment is taken as fixed text. */
    public static Fragment of(Sort sort, String template, Object... parts) {
        List<Fragment> fragments = new ArrayList<>();
        for (Object part : parts) {
            fragments.add(part instanceof Fragment fragment ? fragment : text(part.toString()));
        }
        return new Fragment(sort, template, fragments);
    }

    public static Fragment text(String template, Object... parts) {
        return of(Sort.TEXT, template, parts);
    }

    public static Fragment integer(String template, Object... parts) {
        return of(Sort.INTEGER, template, parts);
    }

    /** A {@link Sort#BLOCK}, which starts and ends a line, or {@link Sort#WORDS}. */
    public static Fragment list(Sort sort, List<Fragment> items) {
        return new Fragment(sort, "", new ArrayList<>(items));
    }

    public static Fragment block(Fragment... statements) {
        return list(Sort.BLOCK, List.of(statements));
    }

    public static Fragment joined(String separator, List<?> items) {
        return text(items.isEmpty() ? "" : "$" + (separator + "$").repeat(items.size() - 1), items.toArray());
    }

    /** The items of a list. */
    public List<Fragment> items() {
        return List.copyOf(parts);
    }

    /** The text of a whole program, which is a block. */
    String program() {
        StringBuilder out = new StringBuilder("package main\n");
        for (Fragment declaration : parts) {
            declaration.print(out, "");
            out.append('\n');
        }
        return out.toString();
    }

    private void print(StringBuilder out, String indent) {
        if (sort == Sort.BLOCK) {
            for (Fragment statement : parts) {
                statement.print(out.append('\n').append(indent).append("  "), indent + "  ");
            }
            out.append('\n').append(indent);
        } else if (sort == Sort.WORDS) {
            for (Fragment word : parts) {
                word.print(out.append(' '), indent);
            }
        } else {
            int next = 0;
            for (int i = 0; i < template.length(); i++) {
                char c = template.charAt(i);
                if (c == '$' && next < parts.size()) {
                    parts.get(next++).print(out, indent);
                } else {
                    out.append(c).append(c == '\n' ? indent : "");
                }
            }
        }
    }

    @Override
    public String toString() {
        StringBuilder out = new StringBuilder();
        print(out, "");
        return out.toString();
    }
}

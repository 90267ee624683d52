package ual.testbench.generator.mutation;

import java.util.ArrayList;
import java.util.List;
import ual.testbench.generator.Fragment;
import ual.testbench.generator.Sort;

/**
 * A statement as its indentation shows it: lines, each with the statements that are indented under it. An {@code if} with
 * an {@code else} has three lines. Where the layout misleads, the front end rejects the mutant.
 */
record Statement(List<String> lines, List<List<Statement>> blocks) {
    private static final String CONTINUATION = "(end|else|case\\b|default:|> end_|[}\\])]).*";

    static Statement of(String line) {
        return new Statement(new ArrayList<>(List.of(line)), new ArrayList<>(List.of(new ArrayList<>())));
    }

    static List<Statement> parse(String text) {
        return parse(text.lines()
                .filter(line -> !line.isBlank() && !line.strip().matches("(--|//).*"))
                .toList());
    }

    private static List<Statement> parse(List<String> lines) {
        List<Statement> statements = new ArrayList<>();
        int at = 0;
        while (at < lines.size()) {
            String line = lines.get(at);
            int end = at + 1;
            while (end < lines.size() && indent(lines.get(end)) > indent(line)) {
                end++;
            }
            if (statements.isEmpty() || !line.strip().matches(CONTINUATION)) {
                statements.add(new Statement(new ArrayList<>(), new ArrayList<>()));
            }
            Statement last = statements.get(statements.size() - 1);
            last.lines.add(line.strip());
            last.blocks.add(parse(lines.subList(at + 1, end)));
            at = end;
        }
        return statements;
    }

    private static int indent(String line) {
        return line.length() - line.stripLeading().length();
    }

    /** This statement inside a new one. */
    Statement under(String opening) {
        Statement outer = of(opening);
        outer.blocks.get(0).add(this);
        outer.lines.add("end");
        outer.blocks.add(new ArrayList<>());
        return outer;
    }

    Statement copy() {
        List<List<Statement>> copies = new ArrayList<>();
        for (List<Statement> block : blocks) {
            copies.add(new ArrayList<>(block.stream().map(Statement::copy).toList()));
        }
        return new Statement(new ArrayList<>(lines), copies);
    }

    static Fragment fragment(List<Statement> block) {
        return Fragment.list(Sort.BLOCK, block.stream().map(Statement::fragment).toList());
    }

    private Fragment fragment() {
        List<Object> parts = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            parts.add(lines.get(i));
            if (i < lines.size() - 1 || !blocks.get(i).isEmpty()) {
                parts.add(fragment(blocks.get(i)));
            }
        }
        return Fragment.joined("", parts);
    }
}

package ual.compiler.explain;

import java.util.ArrayList;
import java.util.List;

/** A titled section of a report: rows whose columns line up, with lines of plain text between them. */
final class Table {
    private static final String INDENT = "  ";

    private final String title;
    private final List<List<String>> rows = new ArrayList<>();
    private final List<Integer> widths = new ArrayList<>();

    Table(String title) {
        this.title = title;
    }

    void addText(String text) {
        rows.add(List.of(text));
    }

    void addRow(String... cells) {
        rows.add(List.of(cells));
        for (int i = 0; i < cells.length; i++) {
            if (i == widths.size()) {
                widths.add(0);
            }
            widths.set(i, Math.max(widths.get(i), cells[i].length()));
        }
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(title).append(rows.isEmpty() ? ": none\n" : "\n");
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder(INDENT);
            for (int i = 0; i < row.size(); i++) {
                line.append(row.get(i));
                if (i < row.size() - 1) {
                    line.append(" ".repeat(widths.get(i) - row.get(i).length())).append(INDENT);
                }
            }
            text.append(line.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }
}

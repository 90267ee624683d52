package ual.testbench.race;

import java.util.List;
import java.util.Locale;

/** The ratios as bars that grow from the line of the best C, on a logarithmic scale: one panel for each target. */
final class Chart {
    private static final int LEFT = 90;
    private static final int TOP = 62;
    private static final int PANEL = 260;
    private static final int ROW = 20;
    private static final int PER_DOUBLING = 55;
    private static final List<Event> EVENTS = List.of(Event.CYCLES, Event.BYTES);
    private static final List<String> COLOURS = List.of("#1f6feb", "#d29922");

    private Chart() {}

    static String draw(Standings standings) {
        List<String> names = standings.benchmarks();
        int bottom = TOP + ROW * names.size();
        StringBuilder svg = new StringBuilder(String.format(
                Locale.ROOT,
                "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='12'>\n",
                LEFT + PANEL * standings.targets().size(),
                bottom + 26));
        svg.append("<rect width='100%' height='100%' fill='white'/>\n");
        text(svg, LEFT, 20, "start", "black", "ual over the best C compiler; left of the line is better");
        for (int i = 0; i < EVENTS.size(); i++) {
            text(
                    svg,
                    LEFT + 380 + 120 * i,
                    20,
                    "start",
                    COLOURS.get(i),
                    "■ " + EVENTS.get(i).title() + ", "
                            + EVENTS.get(i).compiler().substring(4));
        }
        for (int row = 0; row < names.size(); row++) {
            text(svg, LEFT - 8, TOP + ROW * row + 12, "end", "black", names.get(row));
        }
        for (int panel = 0; panel < standings.targets().size(); panel++) {
            String target = standings.targets().get(panel);
            int axis = LEFT + PANEL * panel + PANEL / 2;
            text(svg, axis, TOP - 12, "middle", "black", target);
            for (int doublings = -2; doublings <= 2; doublings++) {
                int x = axis + doublings * PER_DOUBLING;
                box(svg, x, TOP - 4, 1, bottom - TOP + 4, doublings == 0 ? "black" : "#ddd");
                text(svg, x, bottom + 16, "middle", "#555", Double.toString(Math.pow(2, doublings)));
            }
            for (int row = 0; row < names.size(); row++) {
                for (int i = 0; i < EVENTS.size(); i++) {
                    double doublings = Math.log(standings.ratio(names.get(row), target, EVENTS.get(i))) / Math.log(2);
                    int length = (int) Math.round(PER_DOUBLING * doublings);
                    box(svg, axis + Math.min(length, 0), TOP + ROW * row + 8 * i, Math.abs(length), 7, COLOURS.get(i));
                }
            }
        }
        return svg.append("</svg>\n").toString();
    }

    private static void text(StringBuilder svg, int x, int y, String anchor, String colour, String words) {
        String escaped = words.replace("&", "&amp;").replace("<", "&lt;");
        svg.append(String.format(
                Locale.ROOT,
                "<text x='%d' y='%d' text-anchor='%s' fill='%s'>%s</text>\n",
                x,
                y,
                anchor,
                colour,
                escaped));
    }

    private static void box(StringBuilder svg, int x, int y, int width, int height, String colour) {
        svg.append(String.format(
                Locale.ROOT, "<rect x='%d' y='%d' width='%d' height='%d' fill='%s'/>\n", x, y, width, height, colour));
    }
}

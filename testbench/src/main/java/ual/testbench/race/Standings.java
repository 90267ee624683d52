package ual.testbench.race;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/** Our figures over the best of any C compiler's, benchmark by benchmark. */
record Standings(List<Result> results) {
    private static final String START = "<!-- tables -->\n";
    private static final String END = "<!-- end of tables -->";

    List<String> targets() {
        return results.stream().map(Result::target).distinct().toList();
    }

    List<String> benchmarks() {
        return results.stream().map(Result::benchmark).distinct().toList();
    }

    double ratio(String benchmark, String target, Event event) {
        return (double) ours(benchmark, target, event) / theirs(benchmark, target, event);
    }

    private long ours(String benchmark, String target, Event event) {
        return least(benchmark, target, event, result -> result.compiler().equals(event.compiler()));
    }

    private long theirs(String benchmark, String target, Event event) {
        return least(benchmark, target, event, result -> !result.isOurs());
    }

    private long least(String benchmark, String target, Event event, Predicate<Result> counts) {
        return results.stream()
                .filter(result ->
                        result.benchmark().equals(benchmark) && result.target().equals(target))
                .filter(counts)
                .mapToLong(event::figure)
                .min()
                .orElse(0);
    }

    private double geometricMean(String target, Event event) {
        return Math.exp(benchmarks().stream()
                .mapToDouble(name -> Math.log(ratio(name, target, event)))
                .average()
                .orElse(0));
    }

    /** In Markdown. */
    String tables(String title) {
        StringBuilder out = new StringBuilder();
        for (String target : targets()) {
            out.append("\n### ").append(title).append(": ").append(target).append("\n\n");
            out.append(
                    "| benchmark    |   cycles |   best C | ratio | bytes | unchecked | best C | ratio | unchecked |\n");
            out.append(
                    "|:-------------|---------:|---------:|------:|------:|----------:|-------:|------:|----------:|\n");
            String row = "| %-12s | %8s | %8s | %5.2f | %5s | %9s | %6s | %5.2f | %9.2f |\n";
            for (String name : benchmarks()) {
                out.append(String.format(
                        Locale.ROOT,
                        row,
                        name,
                        ours(name, target, Event.CYCLES),
                        theirs(name, target, Event.CYCLES),
                        ratio(name, target, Event.CYCLES),
                        ours(name, target, Event.BYTES),
                        ours(name, target, Event.UNCHECKED_BYTES),
                        theirs(name, target, Event.BYTES),
                        ratio(name, target, Event.BYTES),
                        ratio(name, target, Event.UNCHECKED_BYTES)));
            }
            out.append(String.format(
                    Locale.ROOT,
                    row,
                    "**mean**",
                    "",
                    "",
                    geometricMean(target, Event.CYCLES),
                    "",
                    "",
                    "",
                    geometricMean(target, Event.BYTES),
                    geometricMean(target, Event.UNCHECKED_BYTES)));
        }
        return out.toString();
    }

    /** Replaces the tables between the page's two marks. */
    static void writeInto(Path page, String tables) throws IOException {
        String text = Files.readString(page);
        int start = text.indexOf(START);
        int end = text.indexOf(END);
        if (start < 0 || end < start) {
            throw new IOException(page + " has no marks for the tables");
        }
        Files.writeString(page, text.substring(0, start) + START + tables + "\n" + text.substring(end));
    }
}

package ual.testbench.difftest;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.frontend.tree.Program;

/** Compares given programs with the interpreter, as a table with a row for each program and a column for each build. */
public final class Comparison {
    private static final long STEP_LIMIT = 100_000_000;

    private final Engine engine;
    private final int threads;
    private final int nameWidth;
    private final List<String> failures = new ArrayList<>();

    public Comparison(Engine engine, int threads, int nameWidth) {
        this.engine = engine;
        this.threads = threads;
        this.nameWidth = nameWidth;
    }

    public String heading(List<Build> builds) {
        return row("", builds.stream().map(Build::targetName).toList())
                + row(
                        "",
                        builds.stream()
                                .map(build -> Build.flag(build.options().goal()))
                                .toList());
    }

    /** Runs every build of a program, which is null if it has errors, and gives its row. */
    public String compare(
            String name, @Nullable Program program, Map<String, String> embeddedFiles, List<Build> builds) {
        Reference reference = program == null ? null : new Reference(program, embeddedFiles, STEP_LIMIT);
        if (reference == null || !reference.hasEnded()) {
            failures.add(name + (reference == null ? " has errors" : " does not end in the interpreter")
                    + ", so nothing was compared");
            return row(name, List.of("not run"));
        }
        Verdict[] verdicts = new Verdict[builds.size()];
        Workers.forEach(builds.size(), threads, index -> verdicts[index] = reference.judge(builds.get(index), engine));
        List<String> cells = new ArrayList<>();
        List<String> shown = new ArrayList<>();
        for (int i = 0; i < verdicts.length; i++) {
            cells.add(verdicts[i].kind().label());
            if (verdicts[i].differs() && !shown.contains(verdicts[i].detail())) {
                shown.add(verdicts[i].detail());
                failures.add(name + " " + builds.get(i) + ": " + verdicts[i].detail() + "\n"
                        + reference.blame(builds.get(i), engine));
            }
        }
        return row(name, cells);
    }

    /** What has gone wrong so far, with each difference of a program told once. */
    public List<String> failures() {
        return List.copyOf(failures);
    }

    private String row(String name, List<String> cells) {
        StringBuilder line = new StringBuilder(name).append(" ".repeat(nameWidth + 2 - name.length()));
        cells.forEach(cell -> line.append(String.format(Locale.ROOT, "%-10s", cell)));
        return line.toString().stripTrailing() + "\n";
    }
}

package ual.testbench.race;

import java.nio.file.Path;
import java.util.Locale;

/** A directory of benchmarks under {@code bench/}, with its own {@code results.tsv}. */
enum Suite {
    KERNELS("", "Kernels"),
    STATIC("apps/static", "Applications of arrays and records"),
    DYNAMIC("apps/dynamic", "Applications of lists, strings and closures");

    private final String directory;
    private final String title;

    Suite(String directory, String title) {
        this.directory = directory;
        this.title = title;
    }

    Path in(Path root) {
        return root.resolve(directory);
    }

    String title() {
        return title;
    }

    String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}

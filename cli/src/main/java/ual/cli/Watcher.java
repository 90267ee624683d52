package ual.cli;

import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Repeats a job whenever one of its files changes. It polls, which also works on network drives and with editors that
 * save by renaming. A directory stands for all the sources in it, so that a missing import is noticed when it appears.
 */
final class Watcher {
    private static final long PAUSE_MILLIS = 150;

    private Watcher() {}

    /** Ends only when the thread is interrupted. */
    static void repeat(Runnable job, Supplier<List<Path>> places, PrintStream err) {
        try {
            while (true) {
                Map<Path, String> before = survey(places.get());
                try {
                    job.run();
                } catch (RuntimeException e) {
                    Main.report(e, err);
                }
                // The job may have learnt of more files.
                survey(places.get()).forEach(before::putIfAbsent);
                err.println("Waiting for a change; Ctrl-C ends.");
                do {
                    Thread.sleep(PAUSE_MILLIS);
                } while (survey(places.get()).equals(before));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static Map<Path, String> survey(List<Path> places) {
        Map<Path, String> versions = new TreeMap<>();
        for (Path place : places) {
            try {
                for (Path file : Files.isDirectory(place) ? sourcesIn(place) : List.of(place)) {
                    BasicFileAttributes facts = Files.readAttributes(file, BasicFileAttributes.class);
                    versions.put(file, facts.lastModifiedTime() + " " + facts.size() + " " + facts.fileKey());
                }
            } catch (IOException | UncheckedIOException e) {
                versions.put(place, "unreadable");
            }
        }
        return versions;
    }

    private static List<Path> sourcesIn(Path directory) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.filter(file -> file.toString().endsWith(".ual") && Files.exists(file))
                    .toList();
        }
    }
}

package ual.testbench.race;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import ual.codegen.Target;
import ual.compiler.UalCompiler;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loader;
import ual.frontend.tree.Program;
import ual.simulation.simulator.Execution;
import ual.simulation.simulator.Simulator;
import ual.simulation.simulator.Terminal;
import ual.testbench.difftest.Engine;

/** What {@code bench/race} runs. */
public final class Race {
    private static final long CYCLE_LIMIT = 400_000_000;

    private final Path root;
    private final Path suite;
    private final List<Result> recorded;
    private final boolean reusesRivals;

    Race(Path root, Suite which, boolean reusesRivals) throws IOException {
        this.root = root;
        suite = which.in(root);
        this.reusesRivals = reusesRivals;
        recorded = Files.readAllLines(suite.resolve("results.tsv")).stream()
                .skip(1)
                .map(Result::parse)
                .toList();
    }

    /** Takes the benchmarks' directory, then any of {@code --recorded}, {@code --write}, targets, suites and benchmarks. */
    public static void main(String[] arguments) throws InterruptedException {
        try {
            run(Path.of(arguments[0]), new ArrayList<>(List.of(arguments).subList(1, arguments.length)));
        } catch (IOException e) {
            System.err.println("error: " + e.getMessage());
            System.exit(1);
        }
    }

    private static void run(Path root, List<String> words) throws IOException, InterruptedException {
        boolean writes = words.remove("--write");
        boolean reusesRivals = words.remove("--recorded");
        List<Target> targets = Engine.simulatedTargets().stream()
                .filter(target -> words.remove(target.name()))
                .toList();
        Map<Suite, Race> races = new EnumMap<>(Suite.class);
        List<String> known = new ArrayList<>();
        for (Suite suite : Suite.values()) {
            Race race = new Race(root, suite, reusesRivals);
            races.put(suite, race);
            known.addAll(race.benchmarks());
            known.add(suite.word());
        }
        if (!known.containsAll(words)
                || (writes
                        && !(targets.isEmpty()
                                && words.stream()
                                        .allMatch(word -> Stream.of(Suite.values())
                                                .anyMatch(suite -> suite.word().equals(word)))))) {
            throw new IOException(
                    "usage: race [--recorded] [kernels | static | dynamic]... [--write | TARGET... BENCHMARK...]");
        }
        StringBuilder page = new StringBuilder();
        for (Map.Entry<Suite, Race> entry : races.entrySet()) {
            Suite suite = entry.getKey();
            Race race = entry.getValue();
            List<String> chosen = race.benchmarks().stream()
                    .filter(name -> words.isEmpty() || words.contains(name) || words.contains(suite.word()))
                    .toList();
            List<Result> results = race.measureAll(chosen, targets.isEmpty() ? Engine.simulatedTargets() : targets);
            Standings standings = new Standings(chosen.isEmpty() ? race.recorded() : results);
            String tables = standings.tables(suite.title());
            page.append(tables);
            System.out.print(chosen.isEmpty() ? "" : tables);
            if (writes) {
                Files.write(
                        race.suite.resolve("results.tsv"),
                        Stream.concat(
                                        Stream.of(Result.HEADINGS),
                                        standings.results().stream().map(Result::row))
                                .toList());
            }
            if (writes && suite == Suite.KERNELS) {
                Files.writeString(root.resolve("../docs/benchmarks.svg"), Chart.draw(standings));
            }
        }
        if (writes) {
            Standings.writeInto(root.resolve("../docs/benchmarks.md"), page.toString());
        }
    }

    private List<Result> measureAll(List<String> benchmarks, List<Target> targets)
            throws IOException, InterruptedException {
        List<Result> results = new ArrayList<>();
        for (Target target : targets) {
            for (String benchmark : benchmarks) {
                results.addAll(measure(benchmark, target, List.of(Event.values())));
            }
        }
        return results;
    }

    List<Result> recorded() {
        return recorded;
    }

    List<String> benchmarks() throws IOException {
        try (Stream<Path> files = Files.list(suite)) {
            return files.map(file -> String.valueOf(file.getFileName()))
                    .filter(name -> name.endsWith(".c"))
                    .map(name -> name.substring(0, name.length() - 2))
                    .sorted()
                    .toList();
        }
    }

    List<Result> measure(String benchmark, Target target, List<Event> events) throws IOException, InterruptedException {
        List<Result> results = new ArrayList<>();
        Program program = Objects.requireNonNull(
                Loader.load(suite.resolve(benchmark + ".ual"), LoadOptions.DEFAULT.withIncludePath(List.of(root)))
                        .program());
        for (Event event : events) {
            byte[] file = Engine.file(UalCompiler.compile(program, target, event.options()));
            results.add(time(benchmark, target, event.compiler(), file));
        }
        for (Rival rival : Rival.ALL) {
            if (!rival.target().equals(target.name())) {
                continue;
            }
            if (!reusesRivals && rival.isInstalled()) {
                try {
                    results.add(time(benchmark, target, rival.name(), compile(rival, benchmark)));
                } catch (IOException failure) {
                    // Static locals, for one, break recursion.
                    System.err.println("left out: " + failure.getMessage());
                }
            } else {
                recorded().stream()
                        .filter(old -> old.benchmark().equals(benchmark)
                                && old.compiler().equals(rival.name()))
                        .forEach(results::add);
            }
        }
        return results;
    }

    private byte[] compile(Rival rival, String benchmark) throws IOException, InterruptedException {
        Path scratch = Files.createTempDirectory("ual-race");
        try {
            return rival.compile(root, suite.resolve(benchmark + ".c"), scratch);
        } finally {
            try (Stream<Path> files = Files.walk(scratch)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }

    private Result time(String benchmark, Target target, String compiler, byte[] file) throws IOException {
        ByteArrayOutputStream console = new ByteArrayOutputStream();
        Execution execution = execute(target.name(), file, console);
        String answer = console.toString(StandardCharsets.UTF_8).strip();
        if (!answer.equals(
                Files.readAllLines(suite.resolve(benchmark + ".expected")).get(0))) {
            throw new IOException(benchmark + " by " + compiler + " for " + target.name() + " printed '" + answer + "' "
                    + execution.problem());
        }
        return new Result(benchmark, target.name(), compiler, execution.cyclesToOutput(), sizeOf(file));
    }

    static Execution execute(String target, byte[] file, OutputStream console) {
        return Simulator.load(target, file, new Terminal(InputStream.nullInputStream(), console))
                .run(CYCLE_LIMIT);
    }

    /** The length of a {@code .prg}, or the number of data bytes in Intel HEX. */
    static long sizeOf(byte[] file) {
        return file[0] != ':'
                ? file.length
                : new String(file, StandardCharsets.US_ASCII)
                        .lines()
                        .filter(line -> line.startsWith("00", 7))
                        .mapToLong(line -> Integer.parseInt(line.substring(1, 3), 16))
                        .sum();
    }
}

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
import java.util.List;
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

    private final Path suite;
    private final List<Result> recorded;
    private final boolean reusesRivals;

    Race(Path suite, boolean reusesRivals) throws IOException {
        this.suite = suite;
        this.reusesRivals = reusesRivals;
        recorded = Files.readAllLines(suite.resolve("results.tsv")).stream()
                .skip(1)
                .map(Result::parse)
                .toList();
    }

    /** Takes the suite's directory, then any of {@code --recorded}, {@code --write}, targets and benchmarks. */
    public static void main(String[] arguments) throws InterruptedException {
        try {
            run(Path.of(arguments[0]), new ArrayList<>(List.of(arguments).subList(1, arguments.length)));
        } catch (IOException e) {
            System.err.println("error: " + e.getMessage());
            System.exit(1);
        }
    }

    private static void run(Path suite, List<String> words) throws IOException, InterruptedException {
        boolean writes = words.remove("--write");
        Race race = new Race(suite, words.remove("--recorded"));
        List<Target> targets = Engine.simulatedTargets().stream()
                .filter(target -> words.remove(target.name()))
                .toList();
        if (!race.benchmarks().containsAll(words) || (writes && !(words.isEmpty() && targets.isEmpty()))) {
            throw new IOException("usage: race [--recorded] [--write | TARGET... BENCHMARK...]");
        }
        List<Result> results = new ArrayList<>();
        for (Target target : targets.isEmpty() ? Engine.simulatedTargets() : targets) {
            for (String benchmark : words.isEmpty() ? race.benchmarks() : words) {
                results.addAll(race.measure(benchmark, target));
            }
        }
        Standings standings = new Standings(results);
        System.out.print(standings.tables());
        if (writes) {
            Files.write(
                    suite.resolve("results.tsv"),
                    Stream.concat(Stream.of(Result.HEADINGS), results.stream().map(Result::row))
                            .toList());
            Path docs = suite.resolve("../docs");
            Files.writeString(docs.resolve("benchmarks.svg"), Chart.draw(standings));
            standings.writeInto(docs.resolve("benchmarks.md"));
        }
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

    List<Result> measure(String benchmark, Target target) throws IOException, InterruptedException {
        List<Result> results = new ArrayList<>();
        Program program = Objects.requireNonNull(Loader.load(suite.resolve(benchmark + ".ual"), LoadOptions.DEFAULT)
                .program());
        for (Event event : Event.values()) {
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
            return rival.compile(suite, benchmark, scratch);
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

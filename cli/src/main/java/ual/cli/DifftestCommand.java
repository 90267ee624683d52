package ual.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import ual.backend.tinygo.GoWriter;
import ual.codegen.Target;
import ual.frontend.tree.Program;
import ual.ir.Goal;
import ual.simulation.emulator.DockerHost;
import ual.simulation.emulator.Host;
import ual.simulation.emulator.LocalHost;
import ual.testbench.difftest.Build;
import ual.testbench.difftest.Campaign;
import ual.testbench.difftest.Comparison;
import ual.testbench.difftest.Engine;
import ual.testbench.difftest.GoTools;
import ual.testbench.difftest.Tally;
import ual.testbench.difftest.Verdict;
import ual.testbench.generator.DynamicProgram;
import ual.testbench.generator.Packages;
import ual.testbench.generator.RandomProgram;
import ual.testbench.generator.Specimen;
import ual.testbench.generator.mutation.Original;
import ual.testbench.generator.realistic.RealisticProgram;

@Command(
        name = "difftest",
        description = "Compare output and status between the interpreter and every target at every level.",
        sortOptions = false,
        footer = {"%nExamples:", "  ual difftest game.ual --emulator", "  ual difftest --random 1000 --seed 7"})
final class DifftestCommand implements Callable<Integer> {

    private static final Duration BETWEEN_REPORTS = Duration.ofSeconds(10);

    private final Streams streams;
    private boolean includesGo;

    @Parameters(paramLabel = "FILE", description = "Programs to compare. They get no input.")
    List<Path> files = new ArrayList<>();

    @Option(
            names = "--random",
            paramLabel = "N",
            description = "Compare N generated programs, and shrink those that fail.")
    int count;

    @Option(
            names = "--mutate",
            paramLabel = "N",
            description = "Compare N mutants of the files, which take turns, and shrink those that fail.")
    int mutants;

    @Option(
            names = "--style",
            paramLabel = "STYLE",
            description = "Generate programs that hide their values from the optimiser (opaque, the default), that"
                    + " look like real ones (realistic), or that work on lists and strings (dynamic).")
    String style = "opaque";

    @Option(
            names = "--seed",
            paramLabel = "S",
            description = "The first program's seed (default: 1); the next has S + 1.")
    long seed = 1;

    @Option(
            names = {"-t", "--target"},
            split = ",",
            paramLabel = "TARGET",
            completionCandidates = TargetNames.class,
            description = "These boards, in place of c64, uno, microbit and, where Go is installed, tinygo.")
    List<String> targetNames = new ArrayList<>();

    @Option(names = "--emulator", description = "Run in the installed VICE, simavr and QEMU.")
    boolean usesEmulators;

    @Option(
            names = "--docker",
            description = "Run in those emulators, in a container of the image " + DockerHost.IMAGE + ".")
    boolean usesDocker;

    @Option(names = "--evaluator", description = "Run the final IR in its evaluator, and leave out the back ends.")
    boolean usesEvaluator;

    @Option(names = "--shrink", paramLabel = "N", description = "Shrink and show at most N failures (default: 5).")
    int mostShown = 5;

    @Option(names = "--keep", paramLabel = "DIR", description = "Save each shrunk program in this directory.")
    @Nullable
    Path keep;

    @Option(names = "--print", description = "Print the generated programs, and run nothing.")
    boolean prints;

    @Option(
            names = {"-j", "--jobs"},
            paramLabel = "N",
            description = "Use N threads (default: one for each processor).")
    int threads = Runtime.getRuntime().availableProcessors();

    @Mixin
    CodeFlags code = new CodeFlags();

    @Mixin
    SourceFlags source = new SourceFlags();

    DifftestCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() {
        requireSenseInFlags();
        count += mutants;
        if (prints) {
            LongFunction<Specimen> specimens = specimens();
            for (int i = 0; i < count; i++) {
                streams.out().print(specimens.apply(seed + i).text());
            }
            return 0;
        }
        if (!usesEmulators && !usesDocker) {
            return compare(usesEvaluator ? Engine.evaluator() : Engine.simulators());
        }
        try (Host host = usesDocker ? new DockerHost() : new LocalHost()) {
            return compare(Engine.emulators(host, targets()));
        }
    }

    private void requireSenseInFlags() {
        if (mutants != 0 && (mutants < 0 || files.isEmpty() || count != 0)) {
            throw Refusal.wrongCall("--mutate takes a number above 0 and files, and no --random");
        }
        if (count < 0 || files.isEmpty() == (count == 0) || (prints && count + mutants == 0)) {
            throw Refusal.wrongCall("give either files, or --random with a number above 0");
        }
        if (usesEvaluator ? usesEmulators || usesDocker : usesEmulators && usesDocker) {
            throw Refusal.wrongCall("give only one of --emulator, --docker and --evaluator");
        }
        if (threads < 1) {
            throw Refusal.wrongCall("--jobs takes a number above 0");
        }
        if (keep != null && !Files.isDirectory(keep)) {
            throw Refusal.wrongCall("--keep " + keep + " is not a directory");
        }
    }

    private LongFunction<Specimen> specimens() {
        if (mutants > 0) {
            List<Original> originals = originals();
            return each -> originals.get(Math.floorMod(each, originals.size())).mutant(each);
        }
        return switch (style) {
            case "opaque" -> RandomProgram::new;
            case "realistic" -> RealisticProgram::new;
            case "dynamic" -> DynamicProgram::new;
            default -> throw Refusal.wrongCall("--style takes opaque, realistic or dynamic, not " + style);
        };
    }

    private List<Original> originals() {
        List<Original> originals = new ArrayList<>();
        for (Path file : files) {
            try {
                originals.add(new Original(file, source.options(null)));
            } catch (Original.Unsuitable e) {
                streams.err().println("warning: " + file + " is left out: " + e.getMessage());
            }
        }
        if (originals.isEmpty()) {
            throw Refusal.wrongCall("none of the files can be mutated");
        }
        return originals;
    }

    private List<Target> targets() {
        List<Target> named = targetNames.stream()
                .distinct()
                .filter(name -> !name.equals(GoWriter.TARGET_NAME))
                .map(CodeFlags::target)
                .toList();
        for (Target target : named) {
            if (!usesEmulators
                    && !usesDocker
                    && !usesEvaluator
                    && target.board().simulator() == null) {
                throw Refusal.wrongCall(target.name() + " has no built-in simulator; add --emulator");
            }
        }
        return targetNames.isEmpty() ? Engine.simulatedTargets() : named;
    }

    private List<Build> builds(Map<String, String> embeddedFiles) {
        List<Build> builds = new ArrayList<>();
        for (Target target : targets()) {
            for (Goal goal : code.goals()) {
                builds.add(new Build(
                        target, code.options(embeddedFiles).withGoal(goal).withVerification(true)));
            }
        }
        if (includesGo) {
            builds.add(new Build(null, code.options(embeddedFiles).withVerification(true)));
        }
        return builds;
    }

    private int compare(Engine boards) {
        try (GoTools go = new GoTools(GoTools.GO)) {
            boolean isAskedFor = targetNames.contains(GoWriter.TARGET_NAME);
            includesGo = isAskedFor || (targetNames.isEmpty() && !usesEvaluator && !usesDocker && go.isInstalled());
            if (isAskedFor) {
                go.require();
            }
            return compareAll(
                    (program, build, limit) -> (build.board() == null ? go : boards).run(program, build, limit));
        }
    }

    private int compareAll(Engine engine) {
        if (count > 0) {
            Tally tally = new Campaign(specimens(), builds(Map.of()), engine, mostShown)
                    .run(seed, count, threads, new Reporter());
            streams.out().print(tally.table());
            return tally.programs(Verdict.Kind.DIFFERS) == 0 ? 0 : Refusal.REJECTED;
        }
        int width =
                files.stream().mapToInt(file -> file.toString().length()).max().orElse(0);
        Comparison comparison = new Comparison(engine, threads, width);
        streams.out().print(comparison.heading(builds(Map.of())));
        for (Path file : files) {
            Map<String, String> embeddedFiles = source.embeddedFiles(file);
            Program program = source.load(file, null, streams.err()).program();
            streams.out().print(comparison.compare(file.toString(), program, embeddedFiles, builds(embeddedFiles)));
        }
        comparison.failures().forEach(failure -> streams.out().println("\n" + failure));
        return comparison.failures().isEmpty() ? 0 : Refusal.REJECTED;
    }

    private final class Reporter implements Campaign.Listener {
        private long lastReport = System.nanoTime();

        @Override
        public synchronized void progress(Tally tally) {
            if (System.nanoTime() - lastReport > BETWEEN_REPORTS.toNanos()) {
                lastReport = System.nanoTime();
                streams.err()
                        .println(tally.programs() + " of " + count + " programs: " + tally.programs(Verdict.Kind.AGREES)
                                + " agree everywhere, " + tally.programs(Verdict.Kind.DIFFERS) + " differ");
            }
        }

        @Override
        public synchronized void failed(Campaign.Failure failure) {
            streams.out().println(failure);
            if (keep != null) {
                save(keep, "seed" + failure.seed(), failure.program());
            }
        }

        /** A program of several packages gets a directory. */
        private static void save(Path parent, String name, String program) {
            Map<String, String> packages = Packages.files(program);
            if (packages.size() < 2) {
                OutputFile.write(parent.resolve(name + ".ual"), program.getBytes(StandardCharsets.UTF_8));
                return;
            }
            Path directory = parent.resolve(name);
            try {
                Files.createDirectories(directory);
            } catch (IOException e) {
                throw Refusal.cannot("write", directory, e);
            }
            packages.forEach(
                    (file, text) -> OutputFile.write(directory.resolve(file), text.getBytes(StandardCharsets.UTF_8)));
        }
    }
}

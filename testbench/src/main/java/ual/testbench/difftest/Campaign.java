package ual.testbench.difftest;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongFunction;
import ual.frontend.load.Loaded;
import ual.frontend.tree.Program;
import ual.testbench.generator.RandomProgram;
import ual.testbench.generator.Specimen;

/**
 * Runs generated programs through a list of builds. Program number n of a run from seed s has the seed s + n, and all
 * about it follows from that one seed. Every other program is built under collector stress, and one in five unchecked.
 */
public final class Campaign {
    /** A wrong answer has no more precise symptom, so several with the same one are worth showing. */
    private static final int SHOWN_PER_SYMPTOM = 3;

    /** If a program that keeps little alive runs out of this much, that is the compiler's fault. */
    private static final int AMPLE_RAM = 8192;

    /** A program, shrunk if that was asked for, and the first build that it fails in. */
    public record Failure(long seed, Build build, Verdict verdict, String blame, String program) {
        @Override
        public String toString() {
            return "seed " + seed + ", " + build + ": " + verdict.detail() + "\n" + blame + "\n\n" + program;
        }
    }

    /** Hears of the run, from several threads. */
    public interface Listener {
        void progress(Tally tally);

        void failed(Failure failure);
    }

    private final LongFunction<Specimen> specimens;
    private final List<Build> builds;
    private final Engine engine;
    private final Tally tally = new Tally();
    private final Map<String, AtomicInteger> symptoms = new ConcurrentHashMap<>();
    private final AtomicInteger failuresToShow;

    /** Of the failures, at most {@code mostShown} are shrunk and reported; all are counted. */
    public Campaign(List<Build> builds, Engine engine, int mostShown) {
        this(RandomProgram::new, builds, engine, mostShown);
    }

    /** @param specimens gives the program of a seed */
    public Campaign(LongFunction<Specimen> specimens, List<Build> builds, Engine engine, int mostShown) {
        this.specimens = specimens;
        this.builds = builds;
        this.engine = engine;
        this.failuresToShow = new AtomicInteger(mostShown);
    }

    public Tally run(long firstSeed, int count, int threads, Listener listener) {
        Workers.forEach(count, threads, index -> {
            check(firstSeed + index).ifPresent(listener::failed);
            listener.progress(tally);
        });
        return tally;
    }

    /** Tries one program, and gives its failure if that is one to show. */
    public Optional<Failure> check(long seed) {
        Specimen program = specimens.apply(seed);
        Loaded loaded = program.load(program.text());
        Reference reference = interpret(program, loaded)
                .orElseThrow(() -> new IllegalStateException(
                        "the program of seed " + seed + " is rejected or does not end\n" + loaded.report()));
        List<Build> ways = new ArrayList<>();
        List<Verdict> verdicts = new ArrayList<>();
        for (Build build : builds) {
            Build varied = reference.meaningful(build.with(build.options()
                    .withCollectorStress(build.options().collectorStress()
                            || (Math.floorMod(seed, 2) == 1 && program.allocatesLittle()))
                    .withUnchecked(build.options().unchecked() || Math.floorMod(seed, 5) == 4)));
            ways.add(varied);
            verdicts.add(judge(program, reference, varied));
        }
        tally.add(ways, verdicts);
        for (int i = 0; i < ways.size(); i++) {
            if (verdicts.get(i).differs() && isWorthShowing(ways.get(i), verdicts.get(i))) {
                return Optional.of(shrink(seed, program, ways.get(i), verdicts.get(i)));
            }
        }
        return Optional.empty();
    }

    private Verdict judge(Specimen program, Reference reference, Build build) {
        Verdict verdict = reference.judge(build, engine);
        return (verdict.kind() == Verdict.Kind.RAN_OUT
                        && build.machine().ramBytes() >= AMPLE_RAM
                        && program.keepsLittleAlive())
                ? new Verdict(Verdict.Kind.DIFFERS, "out of memory", verdict.detail())
                : verdict;
    }

    private boolean isWorthShowing(Build build, Verdict verdict) {
        boolean isCrash = verdict.symptom().contains("(");
        String symptom = isCrash ? verdict.symptom() : build.targetName() + verdict.symptom();
        int seen =
                symptoms.computeIfAbsent(symptom, unused -> new AtomicInteger()).getAndIncrement();
        return seen < (isCrash ? 1 : SHOWN_PER_SYMPTOM) && failuresToShow.getAndDecrement() > 0;
    }

    private Failure shrink(long seed, Specimen program, Build build, Verdict verdict) {
        String text = program.shrink(candidate -> interpret(program, program.load(candidate))
                .map(reference -> judge(program, reference, build))
                .filter(other -> other.symptom().equals(verdict.symptom()))
                .isPresent());
        Reference reference = interpret(program, program.load(text)).orElseThrow();
        return new Failure(
                seed,
                reference.meaningful(build),
                judge(program, reference, build),
                reference.blame(build, engine),
                text);
    }

    private static Optional<Reference> interpret(Specimen specimen, Loaded loaded) {
        Program program = loaded.program();
        return program == null
                ? Optional.empty()
                : Optional.of(new Reference(program, Map.of(), specimen.stepLimit()))
                        .filter(Reference::hasEnded);
    }
}

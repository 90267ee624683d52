package ual.testbench.generator.mutation;

import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loaded;
import ual.frontend.load.Loader;
import ual.frontend.source.Source;
import ual.frontend.source.SourceFiles;
import ual.frontend.tree.Program;
import ual.interpreter.Environment;
import ual.interpreter.Interpreter;
import ual.interpreter.Outcome;
import ual.testbench.generator.Dice;
import ual.testbench.generator.Fragment;
import ual.testbench.generator.Shrinker;
import ual.testbench.generator.Specimen;

/** A program whose main file is mutated. The packages that it imports stay as they are. */
public final class Original {
    private static final long MOST_STEPS = 5_000_000;
    private static final int MOST_MUTATIONS = 6;
    private static final int MOST_TRIES = 40;

    /** With more, a collection at each allocation takes minutes in a simulator. */
    private static final long MOST_STEPS_UNDER_STRESS = 2000;

    private static final Pattern HARDWARE = Pattern.compile("\\bimport\\s*[\"'](mem|sys|io|asm|c64)[\"']");

    /** Says why a file cannot be mutated. */
    public static final class Unsuitable extends Exception {
        private static final long serialVersionUID = 1L;

        Unsuitable(String reason) {
            super(reason);
        }
    }

    private final Source source;
    private final LoadOptions options;
    private final long steps;

    public Original(Path file, LoadOptions options) throws Unsuitable {
        try {
            source = SourceFiles.read(file);
        } catch (SourceFiles.Unreadable e) {
            throw new Unsuitable(String.valueOf(e.getMessage()));
        }
        Matcher hardware = HARDWARE.matcher(source.text());
        if (hardware.find()) {
            throw new Unsuitable("it imports " + hardware.group(1) + ", so a mutant may rightly differ between chips");
        }
        List<Path> includePath = new ArrayList<>(options.includePath());
        includePath.add(0, file.toAbsolutePath().resolveSibling(""));
        this.options = options.withIncludePath(includePath).withWarningsAsErrors(false);
        Program program =
                load(print(Statement.fragment(Statement.parse(source.text())))).program();
        if (program == null) {
            throw new Unsuitable("it has errors, or no `main`");
        }
        Outcome outcome = run(program, MOST_STEPS);
        if (outcome.ending() == Outcome.Ending.STOPPED) {
            throw new Unsuitable("it does not end soon in the interpreter");
        }
        steps = outcome.steps();
    }

    /** Makes changes one by one, and takes back each after which the program is rejected or runs too long. */
    public Specimen mutant(long seed) {
        Dice dice = new Dice(seed);
        boolean mayFault = dice.percent(15);
        List<Statement> kept = Statement.parse(source.text());
        String text = print(Statement.fragment(kept));
        int wanted = dice.between(1, MOST_MUTATIONS);
        for (int tries = 0; tries < MOST_TRIES && wanted > 0; tries++) {
            List<Statement> changed =
                    new ArrayList<>(kept.stream().map(Statement::copy).toList());
            new Mutations(dice, changed).applyOne();
            String candidate = print(Statement.fragment(changed));
            if (!candidate.equals(text) && ends(candidate, mayFault)) {
                kept = changed;
                text = candidate;
                wanted--;
            }
        }
        return new Mutant(kept, text);
    }

    private boolean ends(String text, boolean mayFault) {
        Program program = load(text).program();
        if (program == null) {
            return false;
        }
        Outcome.Ending ending = run(program, stepLimit()).ending();
        return ending == Outcome.Ending.EXITED || (mayFault && ending == Outcome.Ending.FAULTED);
    }

    private long stepLimit() {
        return 2 * steps + 1000;
    }

    private Loaded load(String text) {
        return Loader.load(new Source(source.path(), text), options);
    }

    private static Outcome run(Program program, long limit) {
        return Interpreter.run(
                program, Environment.writingTo(OutputStream.nullOutputStream()).withStepLimit(limit));
    }

    private static String print(Fragment program) {
        return program.items().stream().map(item -> item + "\n").collect(Collectors.joining());
    }

    private final class Mutant implements Specimen {
        private final List<Statement> statements;
        private final String text;

        Mutant(List<Statement> statements, String text) {
            this.statements = statements;
            this.text = text;
        }

        @Override
        public String text() {
            return text;
        }

        @Override
        public String shrink(Predicate<String> stillFails) {
            return new Shrinker(Statement.fragment(statements), Original::print, stillFails).shrink();
        }

        @Override
        public Loaded load(String candidate) {
            return Original.this.load(candidate);
        }

        @Override
        public long stepLimit() {
            return Original.this.stepLimit();
        }

        @Override
        public boolean keepsLittleAlive() {
            return false;
        }

        @Override
        public boolean allocatesLittle() {
            return steps <= MOST_STEPS_UNDER_STRESS;
        }
    }
}

package ual.testbench.difftest;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import ual.codegen.link.DoesNotFitException;
import ual.compiler.UalCompiler;
import ual.frontend.diagnostic.Failure;
import ual.frontend.tree.Program;
import ual.interpreter.Environment;
import ual.interpreter.Interpreter;
import ual.interpreter.Outcome;
import ual.ir.Rejection;
import ual.ir.pipeline.Pass;
import ual.simulation.emulator.MissingToolException;
import ual.simulation.simulator.UnsuitedFileException;

/** A program with the interpreter's answer, against which builds are judged. */
public final class Reference {
    private static final long LEAST_CYCLES = 20_000_000;
    private static final long CYCLES_PER_STEP = 20_000;
    private static final long SLOWDOWN_UNDER_STRESS = 20;
    private static final int FRAMES_SHOWN = 4;
    private static final Pattern EXHAUSTION = Pattern.compile("error: (out of memory|call stack overflow)( at .*)?\n$");

    private final Program program;
    private final Outcome outcome;
    private final Transcript expected;

    /** Interprets the program, with no input and no files but the embedded ones. */
    public Reference(Program program, Map<String, String> embeddedFiles, long stepLimit) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        this.program = program;
        outcome = Interpreter.run(
                program,
                Environment.writingTo(out).withEmbedded(asBytes(embeddedFiles)).withStepLimit(stepLimit));
        expected = new Transcript(out.toString(StandardCharsets.ISO_8859_1), outcome.status(), "");
    }

    /** The compiler's embedded files, as the interpreter takes them. */
    public static Map<String, byte[]> asBytes(Map<String, String> files) {
        Map<String, byte[]> bytes = new TreeMap<>();
        files.forEach((name, text) -> bytes.put(name, text.getBytes(StandardCharsets.ISO_8859_1)));
        return bytes;
    }

    /** Whether the program ended within the step limit. If not, there is nothing to compare. */
    public boolean hasEnded() {
        return outcome.ending() != Outcome.Ending.STOPPED;
    }

    public Transcript transcript() {
        return expected;
    }

    /** Compiles and runs. A program that faults keeps its checks, as it has no meaning without them. */
    public Verdict judge(Build build, Engine engine) {
        try {
            return compare(engine.run(program, meaningful(build), cycleLimit(build)), build);
        } catch (DoesNotFitException e) {
            return new Verdict(Verdict.Kind.DOES_NOT_FIT, "", String.valueOf(e.getMessage()));
        } catch (Rejection e) {
            return refusal(e);
        } catch (MissingToolException | UnsuitedFileException e) {
            throw e;
        } catch (Failure e) {
            if (build.board() != null
                    && !build.target().board().directories().get(0).isBuiltIn()) {
                throw e;
            }
            return crash(e);
        } catch (RuntimeException | AssertionError | StackOverflowError e) {
            return crash(e);
        }
    }

    Build meaningful(Build build) {
        return outcome.ending() == Outcome.Ending.EXITED
                ? build
                : build.with(build.options().withUnchecked(false));
    }

    /** Says where to look for the cause of a difference. */
    public String blame(Build build, Engine engine) {
        List<String> culprits = Pass.optional().stream()
                .filter(pass -> !build.options().disabledPasses().contains(pass))
                .filter(pass -> judge(build.without(pass), engine).kind() == Verdict.Kind.AGREES)
                .map(Pass::label)
                .toList();
        return firstDisagreement(build)
                + (culprits.isEmpty() ? "" : "\nit agrees with --disable-pass " + String.join(", or ", culprits));
    }

    /** Names the first pass after which the IR evaluator disagrees with the interpreter. */
    private String firstDisagreement(Build build) {
        List<String> passes = new ArrayList<>();
        List<String> findings = new ArrayList<>();
        try {
            UalCompiler.optimiseForEvaluator(
                    program, build.machine(), meaningful(build).options(), (pass, ir, runtime) -> {
                        passes.add(pass);
                        if (findings.isEmpty()) {
                            Verdict verdict = compare(Engine.evaluate(ir, runtime, build, cycleLimit(build)), build);
                            if (verdict.differs()) {
                                findings.add("the IR evaluator first disagrees after pass " + passes.size() + ", "
                                        + pass + ": " + verdict.detail());
                            }
                        }
                    });
        } catch (RuntimeException | AssertionError | StackOverflowError e) {
            findings.add("the compiler fails "
                    + (passes.isEmpty()
                            ? "in lowering"
                            : "after pass " + passes.size() + ", " + passes.get(passes.size() - 1)));
        }
        return findings.isEmpty()
                ? "the IR evaluator agrees after every pass: look in the back end or the board"
                : findings.get(0);
    }

    private long cycleLimit(Build build) {
        long cycles = LEAST_CYCLES
                + CYCLES_PER_STEP * (outcome.steps() + expected.output().length());
        return build.options().collectorStress() ? SLOWDOWN_UNDER_STRESS * cycles : cycles;
    }

    private Verdict compare(Transcript got, Build build) {
        boolean isAscii = build.board() != null && build.target().board().showsOnlyAscii() && got.equals(got.inAscii());
        Transcript wanted = isAscii ? expected.inAscii() : expected;
        if (got.equals(wanted)) {
            return Verdict.AGREEMENT;
        }
        if (ranOutOnTheWay(got, wanted) || ranOutOnTheWay(wanted, got)) {
            return new Verdict(Verdict.Kind.RAN_OUT, "", got.differenceFrom(wanted));
        }
        String symptom = got.problem().isEmpty() ? "wrong answer" : "no exit";
        return new Verdict(Verdict.Kind.DIFFERS, symptom, got.differenceFrom(wanted));
    }

    private static boolean ranOutOnTheWay(Transcript shorter, Transcript longer) {
        Matcher message = EXHAUSTION.matcher(shorter.output());
        return shorter.status() == Outcome.FAULT_STATUS
                && message.find()
                && longer.output().startsWith(shorter.output().substring(0, message.start()));
    }

    private static Verdict refusal(Rejection rejection) {
        String message = String.valueOf(rejection.getMessage());
        return switch (rejection.reason()) {
            case UNAVAILABLE -> new Verdict(Verdict.Kind.UNAVAILABLE, "", message);
            case TOO_LARGE -> new Verdict(Verdict.Kind.DOES_NOT_FIT, "", message);
            case MISTAKE -> new Verdict(Verdict.Kind.DIFFERS, "refused", "the compiler refuses it: " + message);
        };
    }

    private static Verdict crash(Throwable thrown) {
        StringBuilder detail = new StringBuilder("the compiler failed: ").append(thrown);
        List<String> frames = new ArrayList<>();
        for (StackTraceElement frame : thrown.getStackTrace()) {
            if (frame.getClassName().startsWith("ual.") && frames.size() < FRAMES_SHOWN) {
                frames.add(frame.toString());
                detail.append("\n  at ").append(frame);
            }
        }
        String place = frames.isEmpty() || thrown instanceof StackOverflowError ? "" : frames.get(0);
        return new Verdict(Verdict.Kind.DIFFERS, thrown.getClass().getSimpleName() + " " + place, detail.toString());
    }
}

package ual.ir.pipeline;

import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import ual.ir.Fingerprint;
import ual.ir.Goal;
import ual.ir.Machine;
import ual.ir.Place;
import ual.ir.Program;
import ual.ir.RuntimeLibrary;
import ual.ir.infer.Facts;
import ual.ir.pass.Simplifier;
import ual.ir.prepare.Ranges;
import ual.ir.represent.Representation;
import ual.ir.specialise.Cloning;
import ual.ir.specialise.Propagation;
import ual.ir.verify.Verifier;

/**
 * One program on its way through the passes. They get their facts only from here, where each snapshot is kept with the
 * fingerprint of the program that it describes, so none can be given a stale one.
 */
public final class Job {
    /**
     * What comes with the program from the front end.
     *
     * @param detachedRuntime for observers that evaluate
     * @param isUsers tells the lines of the user's program from the library's
     */
    public record Source(RuntimeLibrary runtime, Supplier<RuntimeLibrary> detachedRuntime, Predicate<Place> isUsers) {}

    private record Snapshot(Facts facts, long fingerprint) {}

    final Program program;
    final Source source;
    final Machine machine;
    final Goal goal;
    final Simplifier simplifier = new Simplifier();
    boolean isLean;
    private final Representation.Options options;
    private Set<Pass> disabled = Set.of();
    private PassObserver observer = PassObserver.NONE;
    private boolean verifies;
    private long verified;
    private @Nullable Snapshot inferred;
    private @Nullable Snapshot propagated;
    private @Nullable Cloning cloning;
    private @Nullable Ranges ranges;

    public Job(Program program, Source source, Representation.Options options) {
        this.program = program;
        this.source = source;
        this.options = options;
        machine = options.machine();
        goal = options.goal();
    }

    /** Leaves out these passes, which must be optional. */
    public Job without(Set<Pass> passes) {
        if (!Pass.optional().containsAll(passes)) {
            throw new IllegalArgumentException("a required pass is among " + passes);
        }
        disabled = passes;
        return this;
    }

    /** With {@code lean}, code grows for speed only where it runs most. */
    public Job lean(boolean lean) {
        isLean = lean;
        return this;
    }

    /** With {@code verification}, the IR is also checked after each pass. */
    public Job observedBy(PassObserver newObserver, boolean verification) {
        observer = newObserver;
        verifies = verification;
        return this;
    }

    public Program through(Stage stage) {
        done("lower");
        stage.run(this);
        return program;
    }

    void run(Pass pass) {
        if (!disabled.contains(pass)) {
            pass.apply(this);
            done(pass.label());
        }
    }

    /** Runs the pass. Propagation that it asks for first does not count as its change. */
    boolean isChangedBy(Pass pass) {
        long before = Fingerprint.of(program);
        Snapshot earlier = propagated;
        run(pass);
        boolean hasPropagated = propagated != null && !propagated.equals(earlier);
        return Fingerprint.of(program) != (hasPropagated ? Objects.requireNonNull(propagated).fingerprint : before);
    }

    private void done(String pass) {
        observer.after(pass, program, source.detachedRuntime());
        long now = verifies ? Fingerprint.of(program) : verified;
        if (now != verified) {
            verified = now;
            try {
                Verifier.verify(program);
            } catch (IllegalStateException e) {
                throw new IllegalStateException("after " + pass + ": " + e.getMessage(), e);
            }
        }
    }

    /** Those of the program as it is. */
    Facts facts() {
        long now = Fingerprint.of(program);
        if (inferred == null || inferred.fingerprint != now) {
            inferred = new Snapshot(Facts.infer(program, machine), now);
            observer.inferred(program, inferred.facts, source.detachedRuntime());
        }
        return inferred.facts;
    }

    /** Facts that have been put to use, so that no unreachable code is left. They stay true of all that is. */
    Facts propagated() {
        if (propagated == null || propagated.fingerprint != Fingerprint.of(program)) {
            run(Pass.PROPAGATE);
        }
        return Objects.requireNonNull(propagated).facts;
    }

    void propagate() {
        Facts facts = facts();
        Propagation.run(program, facts);
        propagated = new Snapshot(facts, Fingerprint.of(program));
    }

    /** One budget for copies serves all rounds. */
    Cloning cloning() {
        cloning = cloning == null ? new Cloning(program, goal) : cloning;
        return cloning;
    }

    void represent() {
        Facts facts = facts();
        Representation representation = new Representation(program, facts, source.runtime(), options);
        observer.beforeRepresentation(program, facts, representation.storage());
        representation.apply();
    }

    void recordRanges() {
        ranges = Ranges.record(program, facts(), machine);
    }

    Ranges ranges() {
        return Objects.requireNonNull(ranges);
    }
}

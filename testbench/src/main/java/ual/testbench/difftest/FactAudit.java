package ual.testbench.difftest;

import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import ual.ir.Data;
import ual.ir.Level;
import ual.ir.Machine;
import ual.ir.Program;
import ual.ir.RuntimeLibrary;
import ual.ir.eval.Evaluator;
import ual.ir.eval.Outcome;
import ual.ir.infer.Facts;
import ual.ir.pipeline.Pass;
import ual.ir.pipeline.PassObserver;
import ual.ir.represent.Storage;

/**
 * Runs the program after each inference, and fails at a value, count or lifetime that was inferred not to occur. So an
 * unsound rule shows even if no pass makes use of it. The IR that the back end gets is run too, for the ranges in it.
 */
public final class FactAudit implements PassObserver {
    /** Each run stops here: a program that waits for a board's interrupt would never end. */
    private static final long MOST_STEPS = 50_000;

    /** For the inferences on the way, which mostly repeat the two that representation and narrowing rest on. */
    private static final long MOST_EARLY_STEPS = 3_000;

    private final Machine machine;
    private @Nullable RuntimeLibrary detached;

    public FactAudit(Machine machine) {
        this.machine = machine;
    }

    @Override
    public void inferred(Program program, Facts facts, Supplier<RuntimeLibrary> runtime) {
        detached = detached == null ? runtime.get() : detached;
        audit(program, evaluator(program).withStepLimit(MOST_EARLY_STEPS).asserting(facts));
    }

    @Override
    public void beforeRepresentation(Program program, Facts facts, Storage storage) {
        audit(program, evaluator(program).asserting(facts, storage));
    }

    @Override
    public void after(String pass, Program program, Supplier<RuntimeLibrary> runtime) {
        if (pass.equals(Pass.LAY_OUT.label())) {
            audit(program, evaluator(program));
            // Another try of the same build is lowered anew.
            detached = null;
        }
    }

    private Evaluator evaluator(Program program) {
        Evaluator evaluator = new Evaluator(program, machine).withAnyDevices().withStepLimit(MOST_STEPS);
        return program.level() == Level.DYNAMIC ? evaluator.withRuntime(Objects.requireNonNull(detached)) : evaluator;
    }

    private void audit(Program program, Evaluator evaluator) {
        // What is inferred of addresses holds only of a program that the linker accepts.
        if (program.data().stream()
                        .filter(data -> data.section() != Data.Section.ROM
                                || (machine.pointerBytes() == 2 && !machine.hasSeparateRom()))
                        .mapToLong(Data::size)
                        .sum()
                > machine.ramBytes()) {
            return;
        }
        String problem = evaluator.run().problem();
        if (problem != null && !problem.equals(Outcome.STEP_LIMIT)) {
            throw new IllegalStateException("a fact fails at the level " + program.level() + ": " + problem);
        }
    }
}

package ual.ir.eval;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import ual.ir.Function;
import ual.ir.Machine;
import ual.ir.Program;
import ual.ir.RuntimeLibrary;
import ual.ir.infer.Facts;
import ual.ir.represent.Storage;

/** Runs a program without changing it. Each run starts afresh. */
public final class Evaluator {
    private static final long USUAL_STEP_LIMIT = 200_000_000;

    private final Program program;
    private final Machine machine;
    private @Nullable RuntimeLibrary runtime;
    private byte[] input = new byte[0];
    private long stepLimit = USUAL_STEP_LIMIT;
    private boolean hasAnyDevices;
    private Supplier<Watch> watch = () -> new Watch() {};

    public Evaluator(Program program, Machine machine) {
        this.program = program;
        this.machine = machine;
    }

    /** For the raw functions and faults of the dynamic level. It should link into a program of its own. */
    public Evaluator withRuntime(RuntimeLibrary library) {
        runtime = library;
        return this;
    }

    public Evaluator withInput(byte[] console) {
        input = console.clone();
        return this;
    }

    /** A step is one instruction. */
    public Evaluator withStepLimit(long steps) {
        stepLimit = steps;
        return this;
    }

    /** Runs a program for any board: registers and unknown natives give made-up numbers, so its output means nothing. */
    public Evaluator withAnyDevices() {
        hasAnyDevices = true;
        return this;
    }

    /** Makes it a problem if a value, an object or the flow of control is not as inferred. */
    public Evaluator asserting(Facts facts) {
        watch = () -> new FactWatch(facts);
        return this;
    }

    /** Makes it a problem if anything runs more often, or lives longer, than was inferred. */
    public Evaluator asserting(Facts facts, Storage storage) {
        watch = () -> new LifeWatch(facts, storage);
        return this;
    }

    public Outcome run() {
        return call(program.entry());
    }

    /** Runs one function in place of the entry. */
    public Outcome call(Function function, int... arguments) {
        List<Object> values = new ArrayList<>();
        for (int argument : arguments) {
            values.add(argument);
        }
        return new Execution(program, machine, runtime, new HostBoard(input, hasAnyDevices), watch.get())
                .run(function, values, stepLimit);
    }
}

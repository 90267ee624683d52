package ual.compiler;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import ual.codegen.Target;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loaded;
import ual.frontend.load.Loader;
import ual.frontend.lower.Lowered;
import ual.frontend.lower.Lowering;
import ual.frontend.lower.Settings;
import ual.frontend.source.Source;
import ual.ir.Access;
import ual.ir.Attribute;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Instruction;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Rejection;
import ual.ir.RuntimeLibrary;
import ual.ir.eval.Evaluator;
import ual.ir.eval.Outcome;

/** Evaluates one statement with a board's own packages, as far as its first write to the hardware. */
final class Probe implements RuntimeLibrary {
    private static final int MOST_STEPS = 10_000;

    enum Effect {
        /** It writes to the hardware, or there is no telling. */
        ACTS,
        DOES_NOTHING,
        /** It faults with {@code bad argument}. */
        REFUSES
    }

    private final Lowered lowered;
    private final Machine machine;
    private final Function statement;
    private final Set<Function> stoppable = new HashSet<>();
    private final Map<Integer, Effect> effects = new HashMap<>();

    private Probe(Lowered lowered, Machine machine) {
        this.lowered = lowered;
        this.machine = machine;
        statement = lowered.program().functions().stream()
                .filter(function -> function.name().equals("main.main"))
                .findAny()
                .orElseThrow();
        stopAtHardware();
    }

    /** The statement may name {@code pin}. There is no probe of what the board lacks altogether. */
    static Optional<Probe> of(String statement, Target target) {
        String text = "package main import \"io\" import \"sys\" function main(pin) " + statement + " end";
        Loaded loaded = Loader.load(new Source("probe.ual", text), LoadOptions.DEFAULT);
        Settings settings = new Settings(target.machine(), Goal.SIZE, Targets.runtime(target), Map.of());
        try {
            Lowered lowered = Lowering.lower(Objects.requireNonNull(loaded.program(), loaded::report), settings);
            return Optional.of(new Probe(lowered, target.machine()));
        } catch (Rejection unavailable) {
            return Optional.empty();
        }
    }

    Effect effect(int pin) {
        return effects.computeIfAbsent(pin, unused -> {
            Outcome outcome = run(pin);
            if (outcome.output().startsWith("error: bad argument")) {
                return Effect.REFUSES;
            }
            return outcome.status() == 0 ? Effect.DOES_NOTHING : Effect.ACTS;
        });
    }

    /** What the statement returns. */
    Optional<Integer> result() {
        return run(0).results().stream().findFirst();
    }

    private Outcome run(int pin) {
        return new Evaluator(lowered.program(), machine)
                .withRuntime(this)
                .withStepLimit(MOST_STEPS)
                .call(statement, pin);
    }

    /** A fault is reported on the evaluator's console, since the board's is hardware. */
    @Override
    public Function link(String name) {
        Function function = (name.startsWith("fault.") ? lowered.detachedRuntime() : lowered.runtime()).link(name);
        stopAtHardware();
        return function;
    }

    @Override
    public void define(String symbol, Constant value) {
        lowered.runtime().define(symbol, value);
    }

    /** The evaluator stops at a native that it does not know. */
    private void stopAtHardware() {
        for (Function function : lowered.program().functions()) {
            if (stoppable.add(function)) {
                function.blocks().forEach(block -> block.instructions().replaceAll(Probe::stopIfHardware));
            }
        }
    }

    private static Instruction stopIfHardware(Instruction instruction) {
        boolean isHardware =
                instruction.op() == Op.STORE && ((Access) instruction.attribute()).space() == Access.Space.VOLATILE;
        return isHardware
                ? new Instruction(Op.NATIVE, new Attribute.Name("hardware"), List.of(), instruction.place())
                : instruction;
    }
}

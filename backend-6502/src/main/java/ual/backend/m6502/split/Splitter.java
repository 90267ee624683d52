package ual.backend.m6502.split;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.bytes.Routine;
import ual.backend.m6502.bytes.Signature;
import ual.backend.m6502.isa.Addresses;
import ual.codegen.machine.MachineProgram;
import ual.ir.Block;
import ual.ir.Data;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Program;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.CallGraph;
import ual.ir.graph.Components;

/** Splits a whole program. */
public final class Splitter {
    /** How many times a recursive function is taken to run for each call from outside. */
    private static final double RECURSIONS = 16;
    /** From how many runs on a block is worth tables and longer code, when speed is the goal. */
    private static final double HOT = 3;

    private static final double VERY_HOT = 32;
    private static final double INTERRUPTS = 64;
    private static final double MOST_RUNS = 1e6;
    private static final int MOST_IN_REGISTERS = 2;

    private final Goal goal;
    private final CallGraph calls;
    private final Endings endings;
    private final Addresses addresses;
    private final MachineProgram outline;
    private final Helpers helpers;
    private final Helpers interruptHelpers;
    private final Set<Function> interrupting = new HashSet<>();
    private final Map<Function, Signature> signatures = new HashMap<>();
    private final Map<Function, Double> runs = new HashMap<>();
    private final List<Routine> routines = new ArrayList<>();

    public Splitter(Program program, Goal goal, Endings endings, Addresses addresses) {
        this.addresses = addresses;
        this.goal = goal;
        this.endings = endings;
        outline = new MachineProgram(program, Goal.SPEED);
        helpers = new Helpers(program, addresses, goal, false, routines::add);
        interruptHelpers = new Helpers(program, addresses, goal, true, routines::add);
        calls = outline.calls();
        new Components<>(program.handlers().values(), calls::callees).bottomUp().forEach(interrupting::addAll);
        List<List<Function>> components = calls.components();
        for (int i = components.size() - 1; i >= 0; i--) {
            estimateRuns(components.get(i), program);
        }
        for (List<Function> component : components) {
            for (Function function : component) {
                signatures.put(function, chooseSignature(function));
                if (calls.isRecursive(function)) {
                    signature(function).joinCycle(signature(component.get(0)));
                }
            }
        }
        for (Function function : calls.bottomUp()) {
            Routine routine = new FunctionSplitter(this, function).split();
            routine.setRuns(runs(function));
            routine.setInterrupting(interrupting.contains(function));
            routines.add(routine);
        }
    }

    /** Callees first, except within a cycle. */
    public List<Routine> routines() {
        return routines;
    }

    public Signature signature(Function function) {
        return Objects.requireNonNull(signatures.get(function));
    }

    /** The tables that {@link Products} describes, if the program has them. */
    public @Nullable Data squares() {
        return helpers.usedSquares();
    }

    Addresses addresses() {
        return addresses;
    }

    Endings endings() {
        return endings;
    }

    /** Handlers have helpers of their own, as they may interrupt the others. */
    Helpers helpers(Function function) {
        return interrupting.contains(function) ? interruptHelpers : helpers;
    }

    boolean isRecursive(Function function) {
        return calls.isRecursive(function);
    }

    boolean isInterrupting(Function function) {
        return interrupting.contains(function);
    }

    boolean favoursSpeed() {
        return goal == Goal.SPEED;
    }

    double frequency(Block block) {
        return outline.block(block).frequency();
    }

    Urgency urgency(Function function, Block block) {
        double times = favoursSpeed() ? runs(function) * frequency(block) : 0;
        return times >= VERY_HOT ? Urgency.UTMOST : times >= HOT ? Urgency.FAST : Urgency.SHORT;
    }

    private double runs(Function function) {
        return runs.getOrDefault(function, 0.0);
    }

    private void estimateRuns(List<Function> component, Program program) {
        double entered = program.handlers().containsValue(component.get(0))
                ? INTERRUPTS
                : component.contains(program.entry()) ? 1 : 0;
        for (Function function : component) {
            for (CallGraph.Call call : calls.callsTo(function)) {
                entered += runs(call.caller()) * frequency(call.block());
            }
        }
        for (Function function : component) {
            runs.put(function, Math.min(MOST_RUNS, entered * (calls.isRecursive(function) ? RECURSIONS : 1)));
        }
    }

    private static Signature chooseSignature(Function function) {
        List<Integer> parameters = new ArrayList<>();
        for (Value parameter : function.parameters()) {
            parameters.add(Values.varyingBytes(parameter));
        }
        List<Integer> results = new ArrayList<>();
        for (Type type : function.resultTypes()) {
            results.add(type.bytes());
        }
        return new Signature(function.name(), Signature.LINKED, inRegisters(parameters), inRegisters(results));
    }

    /** Only whole values: half of a wide one in a register would just be stored beside its other half. */
    private static int inRegisters(List<Integer> widths) {
        int total = 0;
        for (int width : widths) {
            if (total + width > MOST_IN_REGISTERS) {
                break;
            }
            total += width;
        }
        return total;
    }
}

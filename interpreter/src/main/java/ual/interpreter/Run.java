package ual.interpreter;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import ual.frontend.tree.Dialect;
import ual.frontend.tree.Function;
import ual.frontend.tree.Global;
import ual.frontend.tree.Program;
import ual.frontend.tree.Unit;
import ual.interpreter.library.Board;
import ual.interpreter.library.Console;
import ual.interpreter.library.Exit;
import ual.interpreter.library.FileSystem;
import ual.interpreter.library.Intrinsics;
import ual.interpreter.library.Memory;
import ual.interpreter.library.PublicFunction;
import ual.interpreter.library.Reboot;
import ual.interpreter.value.Callable;
import ual.interpreter.value.Fault;
import ual.interpreter.value.Heap;
import ual.interpreter.value.Kinds;
import ual.interpreter.value.ValueStack;

/** The state of one run of a program. */
final class Run {
    static final int DEEPEST_CALLS = 100_000;

    /** How often a busy program's output is shown, and its thread is asked whether it should stop. */
    private static final int STEPS_BETWEEN_POLLS = 1 << 16;

    /** The library takes no time, but so many of its calls and rounds count as a step, so that a limit stops it too. */
    private static final int LIBRARY_STEPS_TO_A_STEP = 16;

    final Heap heap = new Heap(this::roots);
    final Map<Global, Object> globals = new HashMap<>();
    ValueStack dstack = new ValueStack(ValueStack.UNBOUNDED, heap);
    ValueStack rstack = new ValueStack(ValueStack.UNBOUNDED, heap);
    final Memory memory = new Memory(heap);
    final StackWords words = new StackWords(heap, memory);
    final Intrinsics intrinsics;
    final Console console;
    private final Map<Function, Closure> functionValues = new HashMap<>();
    private final Map<Function, Callable> publicValues = new HashMap<>();
    private final List<Frame> frames = new ArrayList<>();
    private final long stepLimit;
    private final Board board;
    private long steps;
    private int librarySteps;

    /** The handlers' {@code dstack} and {@code rstack}; while one runs, those of the code that it interrupted. */
    private List<ValueStack> otherStacks =
            List.of(new ValueStack(ValueStack.UNBOUNDED, heap), new ValueStack(ValueStack.UNBOUNDED, heap));

    static final class Stopped extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Stopped() {
            super(null, null, false, false);
        }
    }

    Run(Environment environment) {
        console = new Console(environment.input(), environment.output());
        FileSystem files = new FileSystem(environment.embedded(), environment.directory(), heap);
        board = new Board(environment.pins(), this::interrupt, time -> pause(environment.sleepsReally() ? time : 0));
        intrinsics = new Intrinsics(heap, memory, console, files, board);
        stepLimit = environment.stepLimit();
    }

    Outcome toEnd(Program program) {
        Outcome outcome;
        try {
            List<Function> code = new ArrayList<>(
                    program.units().stream().map(Unit::initializer).toList());
            code.add(program.main());
            Object[] results = callEach(code);
            outcome = new Outcome(Outcome.Ending.EXITED, Exit.statusOf(Kinds.at(results, 0)), steps);
        } catch (Exit e) {
            outcome = new Outcome(Outcome.Ending.EXITED, e.status(), steps);
        } catch (Reboot e) {
            console.flush();
            throw e;
        } catch (Stopped e) {
            outcome = new Outcome(Outcome.Ending.STOPPED, Outcome.FAULT_STATUS, steps);
        } catch (Fault e) {
            outcome = report(e);
        }
        console.endItems();
        console.flush();
        return outcome;
    }

    /** Gives the results of the last. */
    Object[] callEach(List<Function> code) {
        Object[] results = {};
        try {
            for (Function function : code) {
                results = new Closure(this, function, List.of()).call(new Object[0]);
            }
            return results;
        } catch (StackOverflowError e) {
            // Deeply nested expressions can use up the host's stack before the count of calls is reached.
            throw Fault.callStackOverflow();
        } catch (OutOfMemoryError e) {
            globals.keySet().removeIf(global -> global.dialect() == Dialect.USER);
            dstack.clear();
            rstack.clear();
            frames.clear();
            throw Fault.outOfMemory();
        } finally {
            frames.clear();
            board.unmask();
        }
    }

    private Outcome report(Fault fault) {
        console.endItems();
        console.write(fault.report());
        return new Outcome(
                fault.isExhaustion() ? Outcome.Ending.EXHAUSTED : Outcome.Ending.FAULTED, Outcome.FAULT_STATUS, steps);
    }

    /** The one value of a function that captures nothing. */
    Closure valueOf(Function function) {
        return functionValues.computeIfAbsent(function, key -> new Closure(this, key, List.of()));
    }

    Callable publicValueOf(Function function) {
        return publicValues.computeIfAbsent(
                function, key -> new PublicFunction(key.contract(), valueOf(key), console, heap));
    }

    void enter(Frame frame) {
        step(frame.dialect);
        if (frames.size() >= DEEPEST_CALLS && frame.dialect == Dialect.USER) {
            throw Fault.callStackOverflow();
        }
        frames.add(frame);
    }

    void leave() {
        frames.remove(frames.size() - 1);
    }

    long steps() {
        return steps;
    }

    private void interrupt(Callable handler) {
        swapStacks();
        try {
            handler.call(new Object[0]);
        } finally {
            swapStacks();
        }
    }

    private void swapStacks() {
        List<ValueStack> next = otherStacks;
        otherStacks = List.of(dstack, rstack);
        dstack = next.get(0);
        rstack = next.get(1);
    }

    private void pause(long microseconds) {
        console.flush();
        try {
            TimeUnit.MICROSECONDS.sleep(microseconds);
        } catch (InterruptedException e) {
            throw new Stopped();
        }
    }

    void step(Dialect dialect) {
        if (dialect == Dialect.USER) {
            board.tick();
        } else if (++librarySteps % LIBRARY_STEPS_TO_A_STEP != 0) {
            return;
        }
        if (++steps > stepLimit) {
            throw new Stopped();
        }
        if (steps % STEPS_BETWEEN_POLLS == 0) {
            console.flush();
            if (Thread.currentThread().isInterrupted()) {
                throw new Stopped();
            }
        }
    }

    private long roots(Consumer<Object> visitor) {
        globals.values().forEach(visitor);
        visitor.accept(dstack);
        visitor.accept(rstack);
        otherStacks.forEach(visitor);
        for (Frame frame : frames) {
            visitor.accept(frame.slots);
            visitor.accept(frame.varargs);
        }
        return memory.bytesInUse();
    }
}

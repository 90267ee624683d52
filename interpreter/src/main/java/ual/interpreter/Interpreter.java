package ual.interpreter;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import ual.frontend.tree.Program;
import ual.interpreter.library.Reboot;

/** The reference interpreter. */
public final class Interpreter {
    /** Room for the deepest calls. The host commits only the pages that a program reaches. */
    private static final long HOST_STACK_BYTES = 3072L * Run.DEEPEST_CALLS;

    private Interpreter() {}

    /**
     * Runs the program to its end. A fault's message goes to the console.
     *
     * @throws java.io.UncheckedIOException if a stream of the console fails
     */
    public static Outcome run(Program program, Environment environment) {
        FutureTask<Outcome> task = new FutureTask<>(() -> throughReboots(program, environment));
        threadFor(task).start();
        try {
            return task.get();
        } catch (InterruptedException e) {
            task.cancel(true);
            Thread.currentThread().interrupt();
            return new Outcome(Outcome.Ending.STOPPED, Outcome.FAULT_STATUS, 0);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        }
    }

    static Thread threadFor(Runnable task) {
        Thread thread = new Thread(null, task, "ual", HOST_STACK_BYTES);
        thread.setDaemon(true);
        return thread;
    }

    private static Outcome throughReboots(Program program, Environment environment) {
        long steps = 0;
        while (!Thread.currentThread().isInterrupted()) {
            Run run = new Run(environment.withStepLimit(environment.stepLimit() - steps));
            try {
                Outcome last = run.toEnd(program);
                return new Outcome(last.ending(), last.status(), steps + last.steps());
            } catch (Reboot e) {
                steps += run.steps();
            }
        }
        return new Outcome(Outcome.Ending.STOPPED, Outcome.FAULT_STATUS, steps);
    }
}

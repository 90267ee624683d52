package ual.interpreter;

import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import ual.frontend.tree.Function;
import ual.interpreter.library.Exit;
import ual.interpreter.library.Reboot;
import ual.interpreter.value.Fault;
import ual.interpreter.value.Notation;
import ual.interpreter.value.ValueStack;

/** Runs code piece by piece on the same globals and stacks, as a prompt does. A fault ends only its own piece. */
public final class Session {
    private final Run run;
    private volatile @Nullable Thread worker;

    public Session(Environment environment) {
        this.run = new Run(environment);
    }

    /**
     * Calls the functions in order, and shows on the console what the last one gives, or the fault that stops them.
     *
     * @return the status, if the code called {@code sys.Exit}
     */
    public @Nullable Integer run(List<Function> code) {
        try {
            return CompletableFuture.supplyAsync(() -> call(code), this::start).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    private void start(Runnable task) {
        Thread thread = Interpreter.threadFor(task);
        worker = thread;
        thread.start();
    }

    /** Stops the code that is running, from any thread. */
    public void interrupt() {
        Thread thread = worker;
        if (thread != null) {
            thread.interrupt();
        }
    }

    private @Nullable Integer call(List<Function> code) {
        try {
            Object[] results = run.callEach(code);
            say(Arrays.stream(results).map(Notation::of).collect(Collectors.joining(", ")));
        } catch (Exit e) {
            say("");
            return e.status();
        } catch (Reboot e) {
            say("error: there is no program to start again");
        } catch (Run.Stopped e) {
            say("interrupted");
        } catch (UncheckedIOException e) {
            if (!(e.getCause() instanceof InterruptedIOException)) {
                throw e;
            }
            say("interrupted");
        } catch (Fault e) {
            say(e.report().strip());
        }
        return null;
    }

    /** Shows {@code dstack}, and every other stack with a name that holds something. */
    public void showStacks() {
        List<String> shown = new ArrayList<>(Collections.singleton("dstack " + Notation.items(run.dstack)));
        Map<String, ValueStack> named = new TreeMap<>();
        run.globals.forEach((global, value) -> {
            if (value instanceof ValueStack stack && global.packageName().equals("main")) {
                named.put(global.name(), stack);
            }
        });
        named.put("rstack", run.rstack);
        named.forEach((name, stack) -> {
            if (stack.depth() > 0) {
                shown.add(name + " " + Notation.items(stack));
            }
        });
        say(String.join("  ", shown));
    }

    private void say(String line) {
        run.console.endLine();
        run.console.write(line.isEmpty() ? "" : line + "\n");
        run.console.flush();
    }
}

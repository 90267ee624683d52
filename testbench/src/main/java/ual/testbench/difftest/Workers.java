package ual.testbench.difftest;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;

/** Shares numbered jobs among threads. */
public final class Workers {
    private Workers() {}

    /** Starts the jobs in order. If one throws, no more are started, and the caller gets the exception. */
    public static void forEach(int count, int threads, IntConsumer job) {
        AtomicLong next = new AtomicLong();
        Runnable work = () -> {
            try {
                for (long index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
                    job.accept((int) index);
                }
            } finally {
                next.set(count);
            }
        };
        List<CompletableFuture<Void>> workers = new ArrayList<>();
        for (int i = 0; i < Math.min(threads, count); i++) {
            workers.add(CompletableFuture.runAsync(work, task -> new Thread(task).start()));
        }
        try {
            CompletableFuture.allOf(workers.toArray(new CompletableFuture<?>[0]))
                    .join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}

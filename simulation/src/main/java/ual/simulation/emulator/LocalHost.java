package ual.simulation.emulator;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** This machine, in a temporary directory. Its processes and files do not outlive the JVM. */
public final class LocalHost implements Host {
    private final Path directory;
    private final Set<Process> running = ConcurrentHashMap.newKeySet();
    private final Cleanup cleanup;

    public LocalHost() {
        try {
            directory = Files.createTempDirectory("ual");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        cleanup = new Cleanup(this::clear);
    }

    public Path directory() {
        return directory;
    }

    @Override
    public void put(String name, byte[] contents) {
        try {
            Files.write(directory.resolve(name), contents);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public int run(List<String> command, InputStream in, OutputStream out, OutputStream err, Duration limit) {
        Process process;
        try {
            process = new ProcessBuilder(command).directory(directory.toFile()).start();
        } catch (IOException e) {
            return NOT_FOUND;
        }
        running.add(process);
        try {
            pump(process, in, process.getOutputStream(), true);
            Thread output = pump(process, process.getInputStream(), out, false);
            Thread errors = pump(process, process.getErrorStream(), err, false);
            boolean hasEnded = process.waitFor(limit.toSeconds(), TimeUnit.SECONDS);
            if (!hasEnded) {
                kill(process);
            }
            output.join();
            errors.join();
            return hasEnded ? process.exitValue() : TIMED_OUT;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return TIMED_OUT;
        } finally {
            kill(process);
            running.remove(process);
        }
    }

    private static Thread pump(Process process, InputStream from, OutputStream to, boolean isInput) {
        Thread thread = new Thread(() -> {
            byte[] buffer = new byte[4096];
            try {
                for (int count = from.read(buffer); count >= 0; count = from.read(buffer)) {
                    to.write(buffer, 0, count);
                    to.flush();
                }
                if (isInput) {
                    to.close();
                }
            } catch (IOException | UncheckedIOException e) {
                // A process may end without reading its input; but one whose output nobody takes has no more use.
                if (!isInput) {
                    kill(process);
                }
            }
        });
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    private static void kill(Process process) {
        if (process.isAlive()) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
    }

    private void clear() {
        running.forEach(LocalHost::kill);
        try (Stream<Path> paths = Files.walk(directory)) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(path);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        cleanup.runNow();
    }
}

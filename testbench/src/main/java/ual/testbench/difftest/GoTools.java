package ual.testbench.difftest;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import ual.backend.tinygo.GoBoard;
import ual.compiler.UalCompiler;
import ual.frontend.tree.Program;
import ual.simulation.emulator.Host;
import ual.simulation.emulator.LocalHost;
import ual.simulation.emulator.MissingToolException;

/** Builds and runs the host form of a program's Go, with the installed Go or TinyGo. */
public final class GoTools implements Engine, AutoCloseable {
    public static final String GO = "go";
    public static final String TINYGO = "tinygo";

    private static final Duration LONGEST_RUN = Duration.ofSeconds(30);

    private final String compiler;
    private final LocalHost host = new LocalHost();
    private final AtomicInteger programs = new AtomicInteger();

    public GoTools(String compiler) {
        this.compiler = compiler;
    }

    public boolean isInstalled() {
        return host.ask(compiler, "version").status() == 0;
    }

    public GoTools require() {
        if (!isInstalled()) {
            throw new MissingToolException(compiler + " is not installed"
                    + (compiler.equals(GO) ? " (on Debian: apt install golang-go)" : ""));
        }
        return this;
    }

    @Override
    public Transcript run(Program program, Build build, long cycleLimit) {
        return run(
                UalCompiler.toGo(program, GoBoard.HOST, build.options(), build.audit()), InputStream.nullInputStream());
    }

    /** Whatever the compiler or the program says on its standard error is the transcript's problem. */
    public Transcript run(String source, InputStream input) {
        String name = "program" + programs.incrementAndGet();
        Path binary = host.directory().resolve(name + ".exe");
        host.put(name + ".go", source.getBytes(StandardCharsets.UTF_8));
        Host.Reply built = host.ask(compiler, "build", "-o", binary.toString(), name + ".go");
        if (built.status() != 0) {
            return new Transcript("", -1, compiler + " build failed: " + built.text());
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status = host.run(List.of(binary.toString()), input, out, errors, LONGEST_RUN);
        try {
            Files.delete(binary);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        String problem =
                errors.toString(StandardCharsets.UTF_8).lines().findFirst().orElse("");
        return new Transcript(
                out.toString(StandardCharsets.ISO_8859_1),
                status,
                status == Host.TIMED_OUT ? "it did not end" : problem);
    }

    @Override
    public void close() {
        host.close();
    }
}

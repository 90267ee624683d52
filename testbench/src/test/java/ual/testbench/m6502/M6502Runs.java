package ual.testbench.m6502;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.util.Objects;
import ual.codegen.link.Image;
import ual.compiler.Options;
import ual.compiler.Targets;
import ual.compiler.UalCompiler;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loaded;
import ual.frontend.load.Loader;
import ual.frontend.source.Source;
import ual.ir.Goal;
import ual.simulation.simulator.Execution;
import ual.simulation.simulator.Simulator;
import ual.simulation.simulator.Terminal;
import ual.testbench.difftest.Engine;

/** Compiles declarations for the C64, and runs them in the simulator. */
final class M6502Runs {
    private static final String HEAD = "package main import \"asm\" import \"mem\" import \"sys\"\n";

    private M6502Runs() {}

    static Image build(String declarations, Goal goal) {
        Loaded loaded = Loader.load(new Source("test.ual", HEAD + declarations), LoadOptions.DEFAULT);
        return UalCompiler.compile(
                Objects.requireNonNull(loaded.program(), loaded::report),
                Targets.named("c64").orElseThrow(),
                Options.DEFAULT.withGoal(goal).withVerification(true));
    }

    /** What it prints, and then what went wrong if it did not return to a working BASIC. */
    static String output(Image image) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Execution execution = Simulator.load(
                        "c64", Engine.file(image), new Terminal(InputStream.nullInputStream(), out))
                .run(20_000_000);
        return out.toString(ISO_8859_1) + execution.problem();
    }
}

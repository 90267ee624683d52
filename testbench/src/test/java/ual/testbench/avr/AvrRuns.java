package ual.testbench.avr;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import ual.codegen.Target;
import ual.codegen.link.Image;
import ual.codegen.link.OutputFormat;
import ual.compiler.Options;
import ual.compiler.Targets;
import ual.compiler.UalCompiler;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loaded;
import ual.frontend.load.Loader;
import ual.frontend.source.Source;
import ual.ir.Goal;
import ual.ir.Program;
import ual.ir.text.IrParser;
import ual.ir.verify.Verifier;
import ual.simulation.simulator.Execution;
import ual.simulation.simulator.Simulator;
import ual.simulation.simulator.Terminal;

/** Compiles IR text for the Uno, and runs it in the simulator. */
final class AvrRuns {
    static final Target UNO = Targets.named("uno").orElseThrow();

    /** A function that ends the run with a status. */
    static final String EXIT = """
            function @exit(%status: u8) {
              store u8 [volatile] 0x3E, 0, %status
              store u8 [volatile] 0x53, 0, 1
              native "interrupts.forbid"
              native "halt"
              unreachable
            }
            """;

    private AvrRuns() {}

    static Program parse(CharSequence text) {
        Program program = IrParser.parse("level machine\n" + text + EXIT);
        Verifier.verify(program);
        return program;
    }

    static Image compile(CharSequence text, Goal goal) {
        return UNO.generate(parse(text), goal, true);
    }

    static Image build(String source, Target target, Goal goal) {
        LoadOptions options = LoadOptions.DEFAULT.withPlatform(Targets.platform(target));
        Loaded loaded = Loader.load(new Source("test.ual", source), options);
        return UalCompiler.compile(
                Objects.requireNonNull(loaded.program(), loaded.report()),
                target,
                Options.DEFAULT.withGoal(goal).withVerification(true));
    }

    static byte[] hex(Image image) {
        return OutputFormat.HEX.write(image, place -> "");
    }

    /** What the image prints in the Uno's simulator. */
    static String output(Image image) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Terminal terminal = new Terminal(InputStream.nullInputStream(), out);
        Execution execution = Simulator.load("uno", hex(image), terminal).run(100_000_000);
        terminal.finish();
        assertThat(execution.end()).as("%s", execution).isEqualTo(Execution.End.EXITED);
        return out.toString(StandardCharsets.UTF_8);
    }

    static int status(Image image) {
        Terminal terminal = new Terminal(InputStream.nullInputStream(), OutputStream.nullOutputStream());
        Execution execution = Simulator.load("uno", hex(image), terminal).run(100_000_000);
        assertThat(execution.end()).as("%s", execution).isEqualTo(Execution.End.EXITED);
        return execution.status();
    }
}

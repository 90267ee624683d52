package ual.testbench.armthumb;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.io.OutputStream;
import java.util.Locale;
import ual.codegen.link.Image;
import ual.codegen.link.OutputFormat;
import ual.compiler.Targets;
import ual.ir.Goal;
import ual.ir.Program;
import ual.ir.text.IrParser;
import ual.ir.verify.Verifier;
import ual.simulation.simulator.Execution;
import ual.simulation.simulator.Simulator;
import ual.simulation.simulator.Terminal;

/** Compiles IR text for the micro:bit, and runs it in the simulator. */
final class ThumbRuns {
    private ThumbRuns() {}

    static Image compile(CharSequence text, Goal goal) {
        Program program = IrParser.parse("level machine\n" + text);
        Verifier.verify(program);
        return Targets.named("microbit").orElseThrow().generate(program, goal, true);
    }

    static Execution run(Image image) {
        Terminal terminal = new Terminal(InputStream.nullInputStream(), OutputStream.nullOutputStream());
        return Simulator.load("microbit", OutputFormat.HEX.write(image, place -> ""), terminal)
                .run(100_000_000);
    }

    static void assertExits(CharSequence text, int status, String what) {
        for (Goal goal : new Goal[] {Goal.SPEED, Goal.SIZE}) {
            Execution execution = run(compile(text, goal));
            assertThat(execution.end())
                    .as("%s for %s: %s", what, goal, execution)
                    .isEqualTo(Execution.End.EXITED);
            assertThat(execution.status()).as("%s for %s", what, goal).isEqualTo(status);
        }
    }

    /** Declares a table of words in flash. */
    static String words(String name, int... values) {
        StringBuilder text = new StringBuilder("data @" + name + " rom " + (4 * values.length) + " align 4 = \"");
        for (int value : values) {
            for (int shift = 0; shift < 32; shift += 8) {
                text.append(String.format(Locale.ROOT, "\\%02x", (value >> shift) & 0xFF));
            }
        }
        return text.append("\"\n").toString();
    }
}

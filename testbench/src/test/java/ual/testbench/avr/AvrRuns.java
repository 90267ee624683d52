package ual.testbench.avr;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.io.OutputStream;
import ual.backend.avr.AvrBoards;
import ual.codegen.link.Image;
import ual.codegen.link.OutputFormat;
import ual.ir.Goal;
import ual.ir.Program;
import ual.ir.text.IrParser;
import ual.ir.verify.Verifier;
import ual.testbench.simulator.Execution;
import ual.testbench.simulator.Simulator;
import ual.testbench.simulator.Terminal;

/** Compiles IR text for the Uno, and runs it in the simulator. */
final class AvrRuns {
    /** A function that ends the run with a status. */
    static final String EXIT = """
            function @exit(%status: u8) {
              store u8 [volatile] 0x3E, 0, %status
              store u8 [volatile] 0x53, 0, 1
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
        return AvrBoards.UNO.generate(parse(text), goal, true);
    }

    static int status(Image image) {
        Terminal terminal = new Terminal(InputStream.nullInputStream(), OutputStream.nullOutputStream());
        Execution execution = Simulator.load("uno", OutputFormat.HEX.write(image, place -> ""), terminal)
                .run(100_000_000);
        assertThat(execution.end()).as("%s", execution).isEqualTo(Execution.End.EXITED);
        return execution.status();
    }
}

package ual.ir.pass;

import java.util.function.Consumer;
import ual.ir.Costs;
import ual.ir.Goal;
import ual.ir.Machine;
import ual.ir.Place;
import ual.ir.Program;
import ual.ir.pipeline.Job;
import ual.ir.pipeline.PassObserver;
import ual.ir.pipeline.Stage;
import ual.ir.represent.Representation;
import ual.ir.text.IrParser;
import ual.ir.text.IrPrinter;
import ual.ir.verify.Verifier;

/** Runs a pass on text. */
public final class PassTests {
    public static final Machine MOS =
            new Machine(1, 2, 40_000, 0x2000, false, false, new Costs(250, 256, 2, 6, 0, 0, 0, 2, 80, 300));
    public static final Machine AVR =
            new Machine(1, 2, 2048, 0x2000, true, true, new Costs(62, 0, 0, 6, 3, 0xFFFF, 4, 2, 130, 300));
    public static final Machine THUMB =
            new Machine(4, 4, 16_384, 0x2000, false, true, new Costs(62, 0, 2, 1, 0, 0, 4, 12, 130, 600));

    private PassTests() {}

    /** The verified program's text after the pass. */
    public static String after(Consumer<Program> pass, String text) {
        Program program = IrParser.parse(text);
        Verifier.verify(program);
        pass.accept(program);
        Verifier.verify(program);
        return IrPrinter.print(program);
    }

    /** For passes that link nothing from the runtime. */
    public static void run(Stage stage, Program program, Machine machine, Goal goal) {
        new Job(
                        program,
                        new Job.Source(null, () -> null, Place::isUsers),
                        new Representation.Options(machine, goal, false, false, false))
                .observedBy(PassObserver.NONE, true)
                .through(stage);
    }
}

package ual.ir.pass;

import java.util.function.Consumer;
import ual.ir.Machine;
import ual.ir.Program;
import ual.ir.text.IrParser;
import ual.ir.text.IrPrinter;
import ual.ir.verify.Verifier;

/** Runs a pass on text. */
public final class PassTests {
    public static final Machine MOS = new Machine(1, 2, 40_000, false, true, false);
    public static final Machine AVR = new Machine(1, 2, 2048, true, false, true);
    public static final Machine THUMB = new Machine(4, 4, 16_384, false, false, true);

    private PassTests() {}

    /** The verified program's text after the pass. */
    public static String after(Consumer<Program> pass, String text) {
        Program program = IrParser.parse(text);
        Verifier.verify(program);
        pass.accept(program);
        Verifier.verify(program);
        return IrPrinter.print(program);
    }
}

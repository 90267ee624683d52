package ual.ir.pass;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import ual.ir.Goal;
import ual.ir.Program;
import ual.ir.text.IrParser;
import ual.ir.text.IrPrinter;

class InlinerTest {
    @Test
    void aLongChainOfCallsIsNotCopiedOverAndOver() {
        StringBuilder text = new StringBuilder("function @start() {\n call @f0\n unreachable\n}\n");
        for (int i = 0; i < 30; i++) {
            text.append("function @f" + i + "() {\n call @f" + (i + 1) + "\n call @f" + (i + 1) + "\n return\n}\n");
        }
        text.append("function @f30() {\n store u8 [volatile] 1, 0, 0\n return\n}\n");
        Program program = IrParser.parse(text.toString());
        Inliner.run(program, Goal.SPEED, false, new Simplifier());
        assertThat(IrPrinter.print(program).lines().count()).isLessThan(500);
    }
}

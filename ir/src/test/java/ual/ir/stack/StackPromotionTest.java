package ual.ir.stack;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import ual.ir.Costs;
import ual.ir.Machine;
import ual.ir.Program;
import ual.ir.eval.Evaluator;
import ual.ir.infer.Facts;
import ual.ir.specialise.Propagation;
import ual.ir.text.IrParser;
import ual.ir.verify.Verifier;

/** Random stack code with branches, loops and calls of any effect does the same before and after promotion. */
class StackPromotionTest {
    private static final Machine MACHINE = new Machine(1, 2, 40_000, 0x100, 0, false, false, Costs.NONE);
    private static final int FUNCTIONS = 3;

    private final Random random = new Random(7);
    private final StringBuilder text = new StringBuilder();
    private String stack = "";
    private int names;

    @Test
    void keepsTheMeaning() {
        for (int i = 0; i < 1500; i++) {
            String source = generate();
            Program program = IrParser.parse(source);
            List<Object> before = run(program);
            Facts facts = Facts.infer(program, MACHINE);
            Propagation.run(program, facts);
            StackPromotion.run(program, facts);
            Verifier.verify(program);
            assertThat(run(program)).as(source).isEqualTo(before);
        }
    }

    private static List<Object> run(Program program) {
        var outcome = new Evaluator(program, MACHINE)
                .withInput(new byte[] {1, 0, 1, 1, 0, 0, 1, 0, 1, 1, 1, 0})
                .run();
        assertThat(outcome.problem()).isNull();
        return List.of(outcome.output(), outcome.status());
    }

    private String generate() {
        text.setLength(0);
        stack = "stack(\"s\", " + (random.nextBoolean() ? -1 : 20) + ")";
        line("function @start() {");
        for (int i = random.nextInt(16); i > 0; i--) {
            push();
        }
        code(3);
        line("call @f0");
        code(1);
        line("native \"exit\" 0\nunreachable\n}");
        for (int i = 0; i < FUNCTIONS; i++) {
            line("function @f%d() {", i);
            code(2);
            line("return\n}");
        }
        return text.toString();
    }

    private void code(int nesting) {
        for (int i = random.nextInt(5); i > 0; i--) {
            int n = ++names;
            int deep = random.nextInt(4);
            switch (random.nextInt(nesting > 0 ? 12 : 8)) {
                case 0, 1, 2 -> push();
                case 3, 4 -> line("need %s, 1, %d\n%%v%d: any = pop %1$s\nnative \"put\" %%v%3$d", stack, n, n);
                case 5 -> line("need %s, %d, %d\nroll %1$s, %d", stack, deep + 1, n, deep);
                case 6 ->
                    line(
                            "need %s, %d, %d\n%%v%3$d: any = peek %1$s, %d\nnative \"put\" %%v%3$d",
                            stack, deep + 1, n, deep);
                case 7 -> line(deep == 0 ? "clear %s" : "%%v%2$d = length %1$s\nnative \"put\" %%v%2$d", stack, n);
                case 8, 9 -> conditionally(n, "end", () -> line("call @f%d", random.nextInt(FUNCTIONS)));
                case 10 -> conditionally(n, "end", () -> code(nesting - 1));
                default -> conditionally(n, "test", () -> code(nesting - 1));
            }
        }
    }

    /** The input runs out, so loops and recursion end. */
    private void conditionally(int n, String next, Runnable body) {
        line(
                "jump test%d\ntest%1$d:\n%%in%1$d = native \"get\"\n%%c%1$d = eq %%in%1$d, 1\nbranch %%c%1$d, body%1$d, end%1$d\nbody%1$d:",
                n);
        body.run();
        line("jump %s%d\nend%2$d:", next, n);
    }

    private void push() {
        line("room %s, 1, %d\npush %1$s, %d", stack, ++names, random.nextInt(200));
    }

    private void line(String format, Object... arguments) {
        text.append(format.formatted(arguments)).append('\n');
    }
}

package ual.testbench.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import ual.ir.Attribute;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Program;

/** What the IR looks like before any pass has run. */
class LoweringTest {
    private static Program lower(String declarations, String body) {
        return Trial.of("package main\n" + declarations + "\nfunction main(x)\n" + body + "\nend\n")
                .lower(Trial.WIDE, Goal.SPEED)
                .program();
    }

    private static List<Instruction> main(Program program) {
        return program.functions().stream()
                .filter(function -> function.name().equals("main.main"))
                .flatMap(function -> function.instructions().stream())
                .toList();
    }

    private static List<Op> operations(String declarations, String body) {
        return main(lower(declarations, body)).stream().map(Instruction::op).toList();
    }

    @Test
    void integersNeedNoChecks() {
        assertThat(operations("LIMIT = 4 * 5", "local sum = 0 for i = 1, LIMIT do sum = sum + i / 2 end return sum"))
                .contains(Op.CAN_STEP, Op.DIV)
                .doesNotContain(Op.EXPECT, Op.REQUIRE, Op.GET_GLOBAL);
    }

    @Test
    void namedConstantsMakeOneSwitch() {
        assertThat(operations("A = 1", "switch_case(x)\ncase A, 2: return 1\ncase 3: return 2\nend_switch"))
                .containsOnlyOnce(Op.SWITCH)
                .doesNotContain(Op.EQ);
    }

    @Test
    void aLiteralFormatLinksOnlyItsConversions() {
        Program program = lower("import \"fmt\"", "fmt.Printf(\"%s is %08x\\n\", \"sum\", x)");
        assertThat(program.functions()).extracting(Function::name).containsExactly("start", "main.main");
        assertThat(main(program))
                .filteredOn(instruction -> instruction.op() == Op.RUNTIME)
                .extracting(instruction -> ((Attribute.Name) instruction.attribute()).text())
                .containsExactly("console.Text", "console.HexWord", "board.Put");
    }

    @Test
    void aBufferIsAConstantAddress() {
        assertThat(operations("import \"mem\"\ncell = mem.Buffer(8)", "return mem.Peek32(cell + 4)"))
                .filteredOn(op -> op != Op.JUMP)
                .containsExactly(Op.LOAD, Op.RETURN);
    }

    @Test
    void aLocalFunctionIsCalledDirectlyAndNeedsNoCell() {
        assertThat(operations("", "local function f(n) if n then return f(n - 1) end return x end\nreturn f(3)"))
                .contains(Op.CALL)
                .doesNotContain(Op.APPLY, Op.ARRAY_OF);
    }

    @Test
    void literalPatternsLinkOnlyWhatTheyUse() {
        assertThat(lower("", "return x:match(\"%d+\")").functions())
                .extracting(Function::name)
                .noneMatch(name -> name.startsWith("pattern."));
        assertThat(lower("", "return x:match(\"" + "%d+a".repeat(40) + "\")").functions())
                .extracting(Function::name)
                .contains("pattern.inClass")
                .doesNotContain("pattern.inSet", "pattern.captures", "pattern.validate");
    }

    @Test
    void everyInstructionHasAPlace() {
        assertThat(main(lower("", "for k, v in x do print(k .. v) end")))
                .allMatch(instruction -> instruction.place().line() > 0);
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 9, 10, 99, 100, 105, 256, 990, 1000, 12_345})
    void aFaultNamesItsLine(int line) {
        Trial trial = Trial.of("package main\nfunction main(x)" + "\n".repeat(line - 2) + "return x + 1 end");
        assertThat(trial.agreedOutput()).isEqualTo("error: wrong type at example.ual:" + line + "\n");
    }
}

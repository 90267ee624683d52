package ual.testbench.library;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import ual.frontend.lower.Lowered;
import ual.interpreter.Environment;
import ual.interpreter.Interpreter;
import ual.ir.Goal;
import ual.ir.Op;
import ual.ir.Rejection;

/** Pins, time and interrupts, as the interpreter models them and as they are lowered. */
class DevicesTest {
    private final List<String> trace = new ArrayList<>();

    private static Trial program(String body) {
        return Trial.of(
                "package main import \"con\" import \"io\" import \"sys\"\nfunction main()\n" + body + "\nend\n");
    }

    private String interpret(String body, String input) {
        ByteArrayOutputStream console = new ByteArrayOutputStream();
        Environment environment = Environment.writingTo(console)
                .withInput(new ByteArrayInputStream(input.getBytes(ISO_8859_1)))
                .withPinTrace(change -> trace.add(change.toString()));
        Interpreter.run(program(body).tree(), environment);
        return console.toString(ISO_8859_1);
    }

    @Test
    void tracesWhatOutputsDrive() {
        interpret("""
                io.WritePin(2, 1)
                io.PinMode(io.LED, io.OUTPUT)
                io.WritePin(io.LED, "on")
                io.WritePin(io.LED, 1)
                sys.Sleep(500)
                io.WritePin(io.LED, nil)
                io.WritePwm(9, 128)""", "");
        assertThat(trace)
                .containsExactly("0.002 ms: pin 13 high", "500.002 ms: pin 13 low", "500.002 ms: pin 9 pwm 128");
    }

    @Test
    void timersRunDuringASleepOnStacksOfTheirOwn() {
        assertThat(interpret("""
                        dstack.push(7)
                        sys.OnTimer(3000, function() dstack.push(0) print(sys.Millis(), #dstack) end)
                        sys.Sleep(10)
                        print(#dstack)""", "")).isEqualTo("3 1\n6 2\n9 3\n1\n");
    }

    @Test
    void aCriticalSectionDelaysAnEdge() {
        assertThat(interpret("""
                        sys.OnPin(2, io.RISING, function(pin) print("rose", pin) end)
                        sys.Critical(function() io.PinMode(2, io.INPUT_PULLUP) print("inside") end)
                        io.PinMode(2, io.INPUT)""", "")).isEqualTo("inside\nrose 2\n");
    }

    @Test
    void aRebootForgetsAllButTheConsole() {
        assertThat(interpret("print(seen) seen = 1 if con.Key() then sys.Reboot() end", "x"))
                .isEqualTo("nil\nnil\n");
    }

    @Test
    void theCursorMovesByAnsiSequences() {
        assertThat(program("con.Cls() con.Printat(0, 255, 7)").agreedOutput()).isEqualTo("\033[2J\033[H\033[256;1H7");
    }

    @Test
    void aCriticalSectionGivesAllResults() {
        assertThat(program(
                                "local run, f = sys.Critical, function() return 1, 2 end print(run(f)) print(sys.Critical(f))")
                        .agreedOutput())
                .isEqualTo("1 2\n1 2\n");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "io.ReadPin(70)",
                "io.WritePin(-1, 0)",
                "io.PinMode(1, 3)",
                "sys.Sleep(-1)",
                "con.At(256, 0)",
                "sys.OnTimer(9, main)"
            })
    void rangesAreChecked(String call) {
        assertThat(program(call).agreedOutput()).isEqualTo("error: bad argument at example.ual:3\n");
    }

    @Test
    void aConstantPinHasItsOwnCopyOfTheBoardsCode() {
        Lowered lowered = program("io.WritePin(13, 1)").lower(Trial.NARROW, Goal.SIZE);
        assertThat(lowered.runtime().link("pins.Write#13").instructions())
                .extracting(instruction -> instruction.op())
                .containsExactly(Op.STORE, Op.RETURN);
    }

    @Test
    void namesTheFunctionAndTheTargetThatLacksIt() {
        assertThatThrownBy(() -> program("io.ReadAnalog(1)").lower(Trial.NARROW, Goal.SIZE))
                .isInstanceOf(Rejection.class)
                .hasMessage("`io.ReadAnalog` is not available on the target `host`");
    }
}

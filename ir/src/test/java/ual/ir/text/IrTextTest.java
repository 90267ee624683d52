package ual.ir.text;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import ual.ir.Program;
import ual.ir.verify.Verifier;

class IrTextTest {
    private static void assertRoundTrip(String text) {
        Program program = IrParser.parse(text);
        Verifier.verify(program);
        assertEquals(text, IrPrinter.print(program));
    }

    @Test
    void machineLevelComesBackAsItWas() {
        assertRoundTrip("""
                level machine
                overflow @deep
                data @links initialised 2 align 2 = "\\00\\00" ref(0, 2, 0, &digits+1)
                data @digits rom 3 = "0;\\22"
                data @"odd name" zeroed 1 scalar

                function @start() {
                  jump b1(0)
                b1(%i: u8 0..2):
                    line "main.ual" 3
                  %c: u8 = load u8 [rom -1 "text" 0..49] &digits+1, %i
                  %1, %2: i16 -5..5 = call @pair$2 %c
                  store u16 [volatile] 53280, 0, %2
                  switch [0 1] %c, b2, b3
                b2:
                  %i.2: u8 = add %i, 1
                  jump b1(%i.2)
                b3:
                  native "halt" &"odd name"
                  unreachable
                }

                function @pair$2(%a: u8) -> i32, i16 {
                  return 1, -2
                }

                function @deep() {
                  unreachable
                }
                """);
    }

    @Test
    void dynamicLevelComesBackAsItWas() {
        assertRoundTrip("""
                level dynamic
                code 1 = @thunk
                global @g: any = nil

                function @start() {
                  %t: any = new_table "x", nil
                  set_global @g %t
                  %1 = is [NIL TABLE] %t
                  require WRONG_TYPE %1, 7
                  push stack("dstack", -1), %t
                  unreachable
                }

                function @thunk(%f: any) -> any {
                  return %f
                }
                """);
    }

    @Test
    void variablesBecomeValues() {
        Program program = IrParser.parse("function @f() -> i32 {\n assign $x, 0x10\n %v = read $x\n return %v\n}");
        assertEquals(
                "function @f() -> i32 {\n  return 16\n}\n",
                IrPrinter.print(program.functions().get(1)));
    }

    @Test
    void anErrorNamesItsLine() {
        Exception error =
                assertThrows(IllegalArgumentException.class, () -> IrParser.parse("function @f() {\n jump out\n}"));
        assertTrue(error.toString().contains("line 2: out is not defined"), error.toString());
    }
}

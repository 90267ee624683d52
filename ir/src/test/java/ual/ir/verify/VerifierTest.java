package ual.ir.verify;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import ual.ir.Program;
import ual.ir.text.IrParser;

class VerifierTest {
    private static void assertRejected(String level, String body, String fault) {
        Program program = IrParser.parse("level " + level + "\nfunction @f(%a) {\n" + body.replace('|', '\n') + "\n}");
        Exception error = assertThrows(IllegalStateException.class, () -> Verifier.verify(program));
        assertTrue(error.toString().contains(fault), error.toString());
    }

    @Test
    void rejectsBrokenSsa() {
        assertRejected("memory", "%x = add %y, 1|%y = add %a, 1|return", "no definition dominates");
        assertRejected("memory", "branch %a, l, r|l:|%x = copy 1|jump r|r:|%y = copy %x|return", "dominates");
        assertRejected("memory", "%x = add %a, 1", "it has no end");
    }

    @Test
    void rejectsWrongArities() {
        assertRejected("memory", "%x = add %a|return", "wrong operands");
        assertRejected("memory", "call @f|return", "wrong operands");
        assertRejected("memory", "jump l(1)|l:|return", "wrong number of arguments");
    }

    @Test
    void rejectsWhatALevelDoesNotAllow() {
        assertRejected("memory", "%x = not %a|return", "not of this level");
        assertRejected("memory", "%x: u8 = copy %a|return", "not of this level");
        assertRejected("machine", "jump l(%a)|l(%b: u8):|return", "not as wide");
        assertRejected("machine", "%c = eq %a, 1|%d = copy 1|branch %c, l, l|l:|return", "comparison is elsewhere");
    }
}

package ual.backend.armthumb.instruction;

import java.util.List;
import java.util.Locale;
import ual.codegen.assembly.Syntax;

/** The unified syntax of arm-none-eabi-as. */
public record GnuSyntax(Core core) implements Syntax {
    @Override
    public List<String> prologue(int origin) {
        return List.of(
                comment("Link with -Ttext=" + hex(origin) + "."),
                ".syntax unified",
                core == Core.M0 ? ".cpu cortex-m0" : ".cpu cortex-m3",
                ".thumb",
                ".text",
                ".balign 4");
    }

    @Override
    public String commentMark() {
        return "@";
    }

    @Override
    public String hex(int value) {
        return "0x" + Integer.toHexString(value).toUpperCase(Locale.ROOT);
    }

    @Override
    public String zeros(int count) {
        return ".space " + count;
    }

    @Override
    public String number(int size, int firstByte, String expression) {
        String directive = size == 4 ? ".word " : size == 2 ? ".hword " : ".byte ";
        return directive + (firstByte == 0 ? expression : "(" + expression + ")>>" + (8 * firstByte));
    }
}

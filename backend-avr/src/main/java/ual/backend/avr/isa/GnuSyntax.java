package ual.backend.avr.isa;

import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import ual.codegen.assembly.Syntax;

/** The syntax of {@code avr-as}. */
public record GnuSyntax(Core core) implements Syntax {
    @Override
    public List<String> prologue(int origin) {
        return List.of(
                comment("avr-as -mmcu=" + core.part() + " -o x.o x.s && avr-ld -m " + core.family() + " -o x.elf x.o"),
                ".text");
    }

    @Override
    public String commentMark() {
        return ";";
    }

    @Override
    public String hex(int value) {
        return (value < 0 ? "-0x" : "0x")
                + Long.toHexString(Math.abs((long) value)).toUpperCase(Locale.ROOT);
    }

    @Override
    public String zeros(int count) {
        return ".skip " + count;
    }

    @Override
    public String number(int size, int firstByte, String expression) {
        if (firstByte == 0 && size > 1 && size != 3) {
            return (size == 2 ? ".word " : ".long ") + expression;
        }
        StringJoiner bytes = new StringJoiner(", ", ".byte ", "");
        for (int part = firstByte; part < firstByte + size; part++) {
            // No address of the chip has a fourth byte, and the assembler has no name for one in data.
            bytes.add(part < 3 ? List.of("lo8", "hi8", "hh8").get(part) + "(" + expression + ")" : "0");
        }
        return bytes.toString();
    }
}

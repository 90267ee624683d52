package ual.backend.m6502.isa;

import java.util.List;
import java.util.Locale;
import ual.codegen.assembly.Syntax;

/** Listings for ca65. */
public final class Ca65Syntax implements Syntax {
    @Override
    public List<String> prologue(int origin) {
        return List.of(
                comment("cl65 -t none --start-addr " + origin
                        + " -Wl -D,__STACKSTART__=65536,-D,__STACKSIZE__=0 FILE.s"),
                ".org " + hex(origin));
    }

    @Override
    public String commentMark() {
        return ";";
    }

    @Override
    public String hex(int value) {
        String digits = Integer.toHexString(value).toUpperCase(Locale.ROOT);
        return "$" + "0".repeat(digits.length() % 2) + digits;
    }

    @Override
    public String zeros(int count) {
        return ".res " + count + ", 0";
    }

    @Override
    public String number(int size, int firstByte, String expression) {
        if (size == 1 && firstByte < 2) {
            return ".byte " + (firstByte == 0 ? "<" : ">") + "(" + expression + ")";
        }
        String shifted = firstByte == 0 ? expression : "(" + expression + ") >> " + 8 * firstByte;
        return switch (size) {
            case 1 -> ".byte <(" + shifted + ")";
            case 2 -> ".word .loword(" + shifted + ")";
            case 3 -> ".faraddr " + shifted;
            default -> ".dword " + shifted;
        };
    }
}

package ual.codegen.assembly;

import java.util.List;

/** What differs between outside assemblers, apart from the instructions. All know {@code .byte} and {@code a = 1}. */
public interface Syntax {
    /** The lines that open a listing whose first byte is at {@code origin}. */
    List<String> prologue(int origin);

    /** What starts a comment that lasts to the end of the line. */
    String commentMark();

    /** The value as an unsigned hexadecimal literal. */
    String hex(int value);

    /** A line that makes {@code count} zero bytes. */
    String zeros(int count);

    /** A line that makes {@code size} bytes of an expression, from its byte {@code firstByte} upwards. */
    String number(int size, int firstByte, String expression);

    /** A comment that stays one line of plain text, whatever the text holds. */
    default String comment(String text) {
        StringBuilder line = new StringBuilder(commentMark()).append(' ');
        text.stripTrailing().codePoints().limit(160).forEach(c -> line.appendCodePoint(harmless(c)));
        // A preprocessor would join the next line to one that ends in a backslash.
        return line.toString().stripTrailing().endsWith("\\") ? line + " ." : line.toString();
    }

    private static int harmless(int codePoint) {
        return switch (Character.getType(codePoint)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.SURROGATE,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR -> codePoint == '\t' ? ' ' : '?';
            default -> codePoint;
        };
    }
}

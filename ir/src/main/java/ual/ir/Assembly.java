package ual.ir;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Inline assembly, as the attribute of an {@link Op#NATIVE}. The instruction's operands are the slots that are read, and
 * its results those that are written, each in the order of the slots.
 *
 * <p>Only the bytes of a slot's type matter, going in and coming out: the code around it does any extending. A slot that
 * is written shares its place with no other slot, as the text may write it before it has read the others. Passes may copy
 * the instruction, so its labels are local to each copy.
 *
 * @param text lines of instructions, where <code>{N}</code> stands for slot N and <code>{N.B}</code> for its byte B
 */
public record Assembly(Cpu cpu, String text, List<Slot> slots) implements Attribute {
    /** As the byte of a mention that names none. */
    public static final int WHOLE = -1;

    private static final Pattern MENTION = Pattern.compile("\\{(\\d+)(?:\\.(\\d))?\\}");

    /** A variable of the program. */
    public record Slot(String name, Type type, boolean isRead, boolean isWritten) {}

    /** Spells the place of a slot, or of one of its bytes. */
    @FunctionalInterface
    public interface Spelling {
        String of(int slot, int byteIndex);
    }

    /** Which operand a slot that is read is. */
    public int operandOf(int slot) {
        return (int) slots.stream().limit(slot).filter(Slot::isRead).count();
    }

    /** Which result a slot that is written is. */
    public int resultOf(int slot) {
        return (int) slots.stream().limit(slot).filter(Slot::isWritten).count();
    }

    /** The text with each mention of a slot spelt out. */
    public String expand(Spelling spelling) {
        return MENTION.matcher(text).replaceAll(mention -> {
            int byteIndex = mention.group(2) == null ? WHOLE : Integer.parseInt(mention.group(2));
            return Matcher.quoteReplacement(spelling.of(Integer.parseInt(mention.group(1)), byteIndex));
        });
    }

    /** The error for a line of the text, counted from 0, that the back end cannot assemble. */
    public Rejection reject(Place place, int line, String cause) {
        String written =
                expand((slot, index) -> "{" + slots.get(slot).name + (index == WHOLE ? "" : "." + index) + "}");
        String shown = written.lines().skip(line).findFirst().orElse("").strip();
        return new Rejection(place, cause, List.of("in line " + (line + 1) + " of the assembly: " + shown));
    }
}

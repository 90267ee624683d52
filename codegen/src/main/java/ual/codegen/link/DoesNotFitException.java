package ual.codegen.link;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/**
 * The program needs more memory than the board has. The message's first line says how much, and the others list the
 * largest parts.
 */
public final class DoesNotFitException extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int PARTS_SHOWN = 5;

    private final Image.Memory memory;

    public DoesNotFitException(String board, Image.Memory memory, long needed, int available, List<Image.Part> parts) {
        super(describe(board, memory, needed, available, parts));
        this.memory = memory;
    }

    /** The memory that is too small. */
    public Image.Memory memory() {
        return memory;
    }

    private static String describe(
            String board, Image.Memory memory, long needed, int available, List<Image.Part> parts) {
        StringBuilder text = new StringBuilder(String.format(
                Locale.ROOT,
                "the program does not fit: it needs %,d bytes of %s, and %s has %,d\nits largest parts:",
                needed,
                memory.title(),
                board,
                available));
        parts.stream()
                .filter(part -> part.memory() == memory && part.size() > 0)
                .sorted(Comparator.comparingInt(Image.Part::size).reversed())
                .limit(PARTS_SHOWN)
                .forEach(part -> text.append(String.format(Locale.ROOT, "\n%,10d  %s", part.size(), part.name())));
        return text.toString();
    }
}

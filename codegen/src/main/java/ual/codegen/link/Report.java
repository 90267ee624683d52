package ual.codegen.link;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import ual.codegen.assembly.Symbol;
import ual.ir.Place;

/** The texts that describe an image, for people and debuggers. */
public enum Report {
    /** For the monitor of VICE. */
    LABELS(".lbl"),
    MAP(".map"),
    /** The assembly, with each line's address and bytes. */
    LISTING(".lst");

    private final String extension;

    Report(String extension) {
        this.extension = extension;
    }

    /** With its dot. */
    public String extension() {
        return extension;
    }

    public String write(Image image, Function<Place, String> sourceLines) {
        return switch (this) {
            case LABELS -> labels(image.layout());
            case MAP -> map(image);
            case LISTING -> new Listing(image.layout(), sourceLines).writeBeside(image.bytes());
        };
    }

    private static String labels(Layout layout) {
        List<Symbol> symbols = new ArrayList<>();
        layout.pieces().stream().filter(piece -> piece.size() > 0).forEach(piece -> symbols.add(piece.symbol()));
        symbols.addAll(layout.symbolsOutsideImage());
        StringBuilder text = new StringBuilder();
        for (Symbol symbol : symbols) {
            text.append(String.format(Locale.ROOT, "al C:%04x .%s\n", layout.addressOf(symbol), layout.nameOf(symbol)));
        }
        return text.toString();
    }

    private static String map(Image image) {
        StringBuilder text = new StringBuilder(image.map().board() + ": " + image.usage() + "\n");
        for (Image.Memory memory : Image.Memory.values()) {
            List<Image.Part> parts = new ArrayList<>(image.parts());
            parts.removeIf(part -> part.memory() != memory || part.size() == 0);
            parts.sort(Comparator.comparingInt(Image.Part::address));
            if (!parts.isEmpty()) {
                text.append(String.format(Locale.ROOT, "\n%8s %9s  in %s\n", "address", "bytes", memory.title()));
            }
            for (Image.Part part : parts) {
                text.append(String.format(Locale.ROOT, "%8X %,9d  %s\n", part.address(), part.size(), part.name()));
            }
        }
        StackNeed stack = image.layout().stack();
        text.append(String.format(Locale.ROOT, "\nworst-case stack depth: %,d bytes", stack.fixedBytes()));
        if (stack.ownStackBytes() > 0) {
            text.append(String.format(Locale.ROOT, ", and %,d of the CPU's own stack", stack.ownStackBytes()));
        }
        return text + (stack.recursionBytes() > 0 ? ", without recursion, which is checked as it runs\n" : "\n");
    }
}

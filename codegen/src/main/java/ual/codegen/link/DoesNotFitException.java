package ual.codegen.link;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.Function;
import ual.ir.Place;

/**
 * The program needs more memory than the board has. The message's first line says how much, and the others list the
 * largest parts.
 */
public final class DoesNotFitException extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int PARTS_SHOWN = 5;

    /** A datum, or the bytes of a routine that come from one line. */
    private record Share(Image.Origin origin, int size) {}

    private final String shortfall;
    private final Image.Memory memory;
    private final transient List<Share> shares;

    public DoesNotFitException(String board, Image.Memory memory, long needed, int available, List<Image.Part> parts) {
        this(board, memory, needed, available, parts, Collections.emptyNavigableMap());
    }

    DoesNotFitException(
            String board,
            Image.Memory memory,
            long needed,
            int available,
            List<Image.Part> parts,
            NavigableMap<Integer, Image.Origin> origins) {
        this(
                String.format(
                        Locale.ROOT,
                        "the program does not fit: it needs %,d bytes of %s, and %s has %,d",
                        needed,
                        memory.title(),
                        board,
                        available),
                memory,
                shares(parts.stream().filter(part -> part.memory() == memory).toList(), origins),
                Image.Origin::routine);
    }

    private DoesNotFitException(
            String shortfall, Image.Memory memory, List<Share> shares, Function<Image.Origin, String> names) {
        super(shortfall + largest(shares, names));
        this.shortfall = shortfall;
        this.memory = memory;
        this.shares = shares;
    }

    /** The memory that is too small. */
    public Image.Memory memory() {
        return memory;
    }

    /** The same with other names for the parts. Those that get one name are summed. */
    public DoesNotFitException withNames(Function<Image.Origin, String> names) {
        return new DoesNotFitException(shortfall, memory, shares, names);
    }

    private static List<Share> shares(List<Image.Part> parts, NavigableMap<Integer, Image.Origin> origins) {
        List<Share> shares = new ArrayList<>();
        for (Image.Part part : parts) {
            int end = part.address() + part.size();
            for (Map.Entry<Integer, Image.Origin> line : origins.subMap(
                            part.address(), true, Math.max(end, part.address()), false)
                    .descendingMap()
                    .entrySet()) {
                // RAM and flash may have the same addresses.
                if (line.getValue().routine().equals(part.name())) {
                    shares.add(new Share(line.getValue(), end - line.getKey()));
                    end = line.getKey();
                }
            }
            shares.add(new Share(new Image.Origin(part.name(), Place.NOWHERE), end - part.address()));
        }
        return shares;
    }

    private static String largest(List<Share> shares, Function<Image.Origin, String> names) {
        Map<String, Integer> sizes = new LinkedHashMap<>();
        shares.forEach(share -> sizes.merge(names.apply(share.origin()), share.size(), Integer::sum));
        StringBuilder text = new StringBuilder("\nits largest parts:");
        sizes.entrySet().stream()
                .filter(part -> part.getValue() > 0)
                .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
                .limit(PARTS_SHOWN)
                .forEach(
                        part -> text.append(String.format(Locale.ROOT, "\n%,10d  %s", part.getValue(), part.getKey())));
        return text.toString();
    }
}

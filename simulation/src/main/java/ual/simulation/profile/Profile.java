package ual.simulation.profile;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import ual.codegen.link.Image;
import ual.compiler.SourceIndex;
import ual.ir.Place;

/** Cycles by function and by line. Code that was inlined counts for the function in which it was written. */
public final class Profile {
    private static final int MOST_ROWS = 20;

    private Profile() {}

    public static String report(SortedMap<Integer, Long> cyclesByAddress, Image image, SourceIndex sources) {
        NavigableMap<Integer, Image.Origin> origins = image.origins();
        int end = image.origin() + image.bytes().length;
        Map<String, Long> byFunction = new LinkedHashMap<>();
        Map<String, Long> byLine = new LinkedHashMap<>();
        cyclesByAddress.forEach((address, cycles) -> {
            Map.Entry<Integer, Image.Origin> entry = address < end ? origins.floorEntry(address) : null;
            if (entry == null) {
                byFunction.merge("(outside the program)", cycles, Long::sum);
                return;
            }
            Place place = entry.getValue().place();
            String text = sources.textOf(place).strip();
            byFunction.merge(
                    sources.functionOf(place).orElseGet(() -> runtimeName(entry.getValue())), cycles, Long::sum);
            if (!text.isEmpty()) {
                byLine.merge(place.file() + ":" + place.line() + "  " + text, cycles, Long::sum);
            }
        });
        long total =
                cyclesByAddress.values().stream().mapToLong(Long::longValue).sum();
        return table("function", byFunction, total) + table("line", byLine, total);
    }

    /** The runtime's code, where it was inlined, goes by its file and not by the user's routine. */
    private static String runtimeName(Image.Origin origin) {
        String file = origin.place().file();
        String runtimePackage = file.substring(file.lastIndexOf('/') + 1).replace(".ual", "");
        boolean isInlined = !file.isEmpty() && !origin.routine().startsWith(runtimePackage + ".");
        return (isInlined ? runtimePackage : origin.routine()) + " (runtime)";
    }

    private static String table(String heading, Map<String, Long> spent, long total) {
        StringBuilder out =
                new StringBuilder(String.format(Locale.ROOT, "\n%13s %6s  %s\n", "cycles", "share", heading));
        spent.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .limit(MOST_ROWS)
                .forEach(row -> out.append(String.format(
                        Locale.ROOT,
                        "%,13d %5.1f%%  %s\n",
                        row.getValue(),
                        100.0 * row.getValue() / total,
                        row.getKey())));
        return spent.size() > MOST_ROWS
                ? out.append(" ".repeat(22))
                        .append("and ")
                        .append(spent.size() - MOST_ROWS)
                        .append(" more\n")
                        .toString()
                : out.toString();
    }
}

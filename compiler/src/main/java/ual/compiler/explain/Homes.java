package ual.compiler.explain;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import ual.codegen.link.Image;
import ual.ir.Data;
import ual.ir.Value;

/** Says where things are in an image. Without one, as for a program that does not fit, it says only their sizes. */
final class Homes {
    private static final int MOST_SHOWN = 3;
    private static final Pattern GLOBAL_PART = Pattern.compile("(\\.tag|\\.ref)?(\\.root)?(\\$\\d+)?");

    private Homes() {}

    static boolean isPartOfGlobal(Data datum, String global) {
        return datum.name().startsWith(global)
                && (datum.isScalar() || datum.name().contains(".root"))
                && GLOBAL_PART.matcher(datum.name().substring(global.length())).matches();
    }

    /** Such as {@code RAM 0x0104, 400 bytes}. */
    static String of(List<Data> data, @Nullable Image image) {
        Set<String> places = new LinkedHashSet<>();
        int bytes = 0;
        for (Data datum : data) {
            bytes += datum.size();
            String resident = image == null ? null : image.homeOf(datum);
            if (resident != null && places.isEmpty()) {
                places.add(resident);
            }
            for (Image.Part part : image == null ? List.<Image.Part>of() : image.parts()) {
                if (part.name().equals(datum.name()) && places.isEmpty()) {
                    places.add(String.format(
                            Locale.ROOT, "%s 0x%04X", part.memory().title(), part.address()));
                }
            }
        }
        if (bytes > 4) {
            places.add(String.format(Locale.ROOT, "%,d bytes", bytes));
        }
        return String.join(", ", places);
    }

    /** A local moves about, so it may have several. */
    static String ofValues(List<Value> values, @Nullable Image image) {
        Set<String> homes = new LinkedHashSet<>();
        for (Value value : values) {
            String home = image == null ? null : image.homeOf(value);
            if (home != null) {
                homes.add(home);
            }
        }
        String first = String.join(", ", homes.stream().limit(MOST_SHOWN).toList());
        return homes.size() > MOST_SHOWN ? first + " and others" : first;
    }
}

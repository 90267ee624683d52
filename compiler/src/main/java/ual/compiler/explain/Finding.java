package ual.compiler.explain;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import ual.ir.Kind;
import ual.ir.Place;
import ual.ir.Range;
import ual.ir.infer.Fact;
import ual.ir.represent.Storage;

/**
 * What is known of a variable or a member before the program is rewritten.
 *
 * @param whyWide a note on why its integers need 32 bits, if they do
 * @param whyTagged notes on where each of its kinds comes from, if it has a tag
 */
record Finding(Fact fact, Storage.Width width, @Nullable String whyWide, List<String> whyTagged) {
    static Finding of(Fact fact, List<Causes.Flow> flows, Causes causes, Storage storage) {
        Storage.Width width = storage.widthOf(fact);
        Causes.Cause wide = Causes.isWide(fact) ? causes.ofWidth(flows) : null;
        List<String> whyTagged = new ArrayList<>();
        for (Kind kind : width.hasTag() ? fact.kinds().toList() : List.<Kind>of()) {
            Causes.Cause cause = causes.ofKind(flows, kind);
            if (cause != null) {
                whyTagged.add("tagged: " + nameOf(kind) + " from " + text(cause.place()) + ", " + cause.what());
            } else if (kind == Kind.NIL) {
                whyTagged.add("tagged: nil until it is first assigned");
            }
        }
        String whyWide =
                wide == null ? null : "wide: at " + text(wide.place()) + ", " + wide.what() + " may not fit in 16 bits";
        return new Finding(fact, width, whyWide, whyTagged);
    }

    static String text(Place place) {
        return place.file() + ":" + place.line();
    }

    static String nameOf(Kind kind) {
        return kind.name().toLowerCase(Locale.ROOT);
    }

    /** Such as {@code integer 0..255 or nil}. */
    String kinds() {
        List<String> names = new ArrayList<>();
        for (Kind kind : fact.kinds().toList()) {
            if (kind != Kind.NIL) {
                names.add(kind == Kind.INTEGER ? "integer" + bounds(fact.range()) : nameOf(kind));
            }
        }
        if (fact.mayBeNil()) {
            names.add("nil");
        }
        return String.join(" or ", names);
    }

    private static String bounds(Range range) {
        if (range.equals(Range.ALL)) {
            return "";
        }
        return range.isConstant() ? " " + range.min() : " " + range.min() + ".." + range.max();
    }

    /** Adds its row and its notes. The integer may have ended up with another width than its range needs. */
    void addTo(Table table, String name, int integerBytes, String home) {
        List<String> parts = new ArrayList<>();
        if (integerBytes > 0) {
            parts.add((8 * integerBytes) + " bits");
        }
        if (width.referenceBytes() > 0) {
            parts.add((8 * width.referenceBytes()) + "-bit reference");
        }
        if (width.hasTag()) {
            parts.add("tag");
        }
        table.addRow(name, kinds(), parts.isEmpty() ? "constant" : String.join(" + ", parts), home);
        if (whyWide != null && integerBytes == 4) {
            table.addText("      " + whyWide);
        }
        whyTagged.forEach(note -> table.addText("      " + note));
    }
}

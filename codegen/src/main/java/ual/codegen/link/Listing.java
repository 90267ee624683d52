package ual.codegen.link;

import java.util.HexFormat;
import java.util.Locale;
import java.util.function.Function;
import ual.codegen.assembly.Directive;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Site;
import ual.codegen.assembly.Symbol;
import ual.codegen.assembly.Syntax;
import ual.ir.Place;

/** Writes an image as assembly. It is one section, and what lies outside it is equated, so it needs no link script. */
final class Listing {
    private static final int BYTES_SHOWN = 6;
    private static final String INDENT = "        ";

    private final Layout layout;
    private final Syntax syntax;
    private final Function<Place, String> sourceLines;
    private final StringBuilder text = new StringBuilder();
    private Place lastPlace = Place.NOWHERE;
    private byte[] bytes = new byte[0];
    private String margin = "";

    Listing(Layout layout, Function<Place, String> sourceLines) {
        this.layout = layout;
        this.sourceLines = sourceLines;
        syntax = layout.syntax();
    }

    /** The same lines, with the address and the first bytes of each item in a margin. */
    String writeBeside(byte[] image) {
        bytes = image;
        return write();
    }

    String write() {
        addLine(syntax.comment("Compiled by ual for " + layout.map().board() + "."));
        syntax.prologue(layout.map().origin()).forEach(line -> addLine(INDENT + line));
        addLine("");
        for (Symbol symbol : layout.symbolsOutsideImage()) {
            addLine(layout.nameOf(symbol) + " = " + syntax.hex(layout.addressOf(symbol)));
        }
        int address = layout.map().origin();
        for (Piece piece : layout.pieces()) {
            int padding = layout.addressOf(piece.symbol()) - address;
            if (padding > 0) {
                addLine(INDENT + syntax.zeros(padding));
            }
            addLine("");
            addLine(layout.nameOf(piece.symbol()) + ":");
            lastPlace = Place.NOWHERE;
            address = layout.walk(piece, (index, item, site) -> add(item, site));
        }
        return text.toString();
    }

    private void add(Item item, Site site) {
        if (item instanceof Directive.SourceLine line) {
            Place place = line.place();
            if (!place.equals(lastPlace) && !place.equals(Place.NOWHERE)) {
                String source = sourceLines.apply(place).strip();
                addLine(INDENT + syntax.comment(place.file() + ":" + place.line() + "  " + source));
                lastPlace = place;
            }
            return;
        }
        if (bytes.length > 0 && item.size(site) > 0) {
            int start = site.address() - layout.map().origin();
            String shown = HexFormat.of()
                    .withUpperCase()
                    .formatHex(bytes, start, start + Math.min(BYTES_SHOWN, item.size(site)));
            margin = String.format(
                    Locale.ROOT, "%8X  %s%s", site.address(), shown, item.size(site) > BYTES_SHOWN ? "+" : "");
        }
        for (String line : item.print(site)) {
            addLine(item instanceof Label ? line : INDENT + line);
        }
    }

    private void addLine(String line) {
        if (bytes.length > 0 && !line.isEmpty()) {
            text.append(String.format(Locale.ROOT, "%-24s", margin));
            margin = "";
        }
        text.append(line).append('\n');
    }
}

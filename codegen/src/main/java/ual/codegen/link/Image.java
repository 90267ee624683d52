package ual.codegen.link;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import ual.codegen.assembly.Item;
import ual.ir.Data;
import ual.ir.Place;
import ual.ir.Value;

/** A linked program: one run of bytes, and where everything is. */
public final class Image {
    public enum Memory {
        FLASH("flash"),
        RAM("RAM");

        private final String title;

        Memory(String title) {
            this.title = title;
        }

        public String title() {
            return title;
        }
    }

    static final String HEAP = "the heap";

    /** A routine, a datum, the heap or the call stack, under the name that it has in the IR. */
    public record Part(String name, Memory memory, int address, int size) {}

    /** Where some code came from: the routine that holds it, and its source line or {@link Place#NOWHERE}. */
    public record Origin(String routine, Place place) {}

    private final Layout layout;
    private final byte[] bytes;
    private final Map<Object, String> homes;

    Image(Layout layout, Map<Object, String> homes) {
        this.homes = homes;
        this.layout = layout;
        bytes = layout.encode();
    }

    Layout layout() {
        return layout;
    }

    /** Where a named value is when it is made, for people; null if it has no place of its own. */
    public @Nullable String homeOf(Value value) {
        return homes.get(value);
    }

    /** The registers of a scalar datum that is not among the {@link #parts}; otherwise null. */
    public @Nullable String homeOf(Data scalar) {
        return homes.get(scalar);
    }

    public MemoryMap map() {
        return layout.map();
    }

    /** The address of the first byte. */
    public int origin() {
        return map().origin();
    }

    public byte[] bytes() {
        return bytes.clone();
    }

    /** The symbol table: first what is in the image, then the rest of RAM, each by address. */
    public List<Part> parts() {
        return layout.parts();
    }

    /** Visits each instruction, label and directive with its address. */
    public void forEachItem(ObjIntConsumer<Item> visitor) {
        layout.pieces()
                .forEach(piece -> layout.walk(piece, (index, item, site) -> visitor.accept(item, site.address())));
    }

    /** The origin of the bytes from each address up to the next. */
    public NavigableMap<Integer, Origin> origins() {
        return layout.origins();
    }

    /** 0 on a board without flash. */
    public int flashUsed() {
        return map().flash() == null ? 0 : layout.bytesUsed();
    }

    /** With the least that the heap and the call stack need; they share what is left. */
    public int ramUsed() {
        return (int) layout.ramNeeded();
    }

    /** Such as {@code flash 312 of 32,256 bytes, RAM 20 of 2,048 bytes}. */
    public String usage() {
        MemoryMap.Region flash = map().flash();
        String ram = usage(Memory.RAM, ramUsed(), map().ram());
        return flash == null ? ram : usage(Memory.FLASH, flashUsed(), flash) + ", " + ram;
    }

    /** The usage, and after it what the heap gets of the rest, if there is one. */
    public String usageWithHeap() {
        return usage()
                + parts().stream()
                        .filter(part -> part.name().equals(HEAP))
                        .map(heap -> ", heap " + grouped(heap.size()) + " bytes")
                        .findFirst()
                        .orElse("");
    }

    private static String usage(Memory memory, int used, MemoryMap.Region region) {
        return memory.title() + " " + grouped(used) + " of " + grouped(region.size()) + " bytes";
    }

    /** Without a formatter, whose locale data would take a noticeable part of a build to load. */
    private static String grouped(int number) {
        return number < 1000
                ? Integer.toString(number)
                : grouped(number / 1000) + ","
                        + Integer.toString(1000 + number % 1000).substring(1);
    }

    /** Assembly that gives the same bytes. {@code sourceLines} gives the text of a line, or "" if it is not known. */
    public String listing(Function<Place, String> sourceLines) {
        return new Listing(layout, sourceLines).write();
    }
}

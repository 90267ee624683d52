package ual.codegen.link;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import ual.codegen.assembly.Directive;
import ual.codegen.assembly.Encoding;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Site;
import ual.codegen.assembly.Symbol;
import ual.codegen.assembly.Symbol.Boundary;
import ual.codegen.assembly.Syntax;
import ual.codegen.link.Image.Memory;
import ual.codegen.link.Image.Origin;
import ual.codegen.link.Image.Part;
import ual.ir.Data;
import ual.ir.Data.Section;
import ual.ir.Place;

/**
 * The addresses of everything.
 *
 * <p>Relaxation starts with every item in its shortest form, gives out addresses, lengthens the items that do not
 * reach, and repeats until all do. Forms never get shorter again, so it ends, usually after two or three rounds.
 */
final class Layout {
    private static final List<Section> STATIC_RAM = List.of(Section.INITIALISED, Section.ZEROED, Section.SCRATCH);

    /** The collector counts its words in 16 bits. */
    private static final int LARGEST_HEAP = 0xFFFF * 4;

    private final MemoryMap map;
    private final Syntax syntax;
    private final List<Piece> pieces;
    private final @Nullable Piece ending;
    private final Sections sections;
    private final List<Symbol> pinned;
    private final List<MemoryMap.Region> reserved;
    private final StackNeed stack;
    private final Map<Symbol, Integer> addresses = new HashMap<>();
    private final Identifiers identifiers = new Identifiers();
    private int imageEnd;
    private int gapBeforeEnding;
    private int ramEnd;
    private long heapStart;

    Layout(
            MemoryMap map,
            Syntax syntax,
            List<Piece> pieces,
            @Nullable Piece ending,
            Sections sections,
            Map<Symbol, Integer> pinned,
            List<MemoryMap.Region> reserved,
            StackNeed stack) {
        this.reserved = reserved;
        this.map = map;
        this.syntax = syntax;
        this.pieces = pieces;
        this.ending = ending;
        this.sections = sections;
        this.pinned = List.copyOf(pinned.keySet());
        this.stack = stack;
        addresses.putAll(pinned);
    }

    /** The site of one item. */
    private final class Position implements Site {
        private final int address;
        private final int form;

        Position(int address, int form) {
            this.address = address;
            this.form = form;
        }

        @Override
        public int address() {
            return address;
        }

        @Override
        public int form() {
            return form;
        }

        @Override
        public int addressOf(Symbol symbol) {
            return Layout.this.addressOf(symbol);
        }

        @Override
        public String nameOf(Symbol symbol) {
            return Layout.this.nameOf(symbol);
        }

        @Override
        public Syntax syntax() {
            return syntax;
        }
    }

    interface Visitor {
        void visit(int index, Item item, Site site);
    }

    MemoryMap map() {
        return map;
    }

    Syntax syntax() {
        return syntax;
    }

    StackNeed stack() {
        return stack;
    }

    List<Piece> pieces() {
        return pieces;
    }

    int addressOf(Symbol symbol) {
        Integer address = addresses.get(symbol);
        if (address == null) {
            throw new IllegalStateException("undefined symbol '" + symbol.title() + "'");
        }
        return address;
    }

    String nameOf(Symbol symbol) {
        return identifiers.of(symbol);
    }

    /** Visits a piece's items, and gives the address after them. */
    int walk(Piece piece, Visitor visitor) {
        int address = addressOf(piece.symbol());
        List<Item> items = piece.items();
        for (int i = 0; i < items.size(); i++) {
            Site site = new Position(address, piece.form(i));
            visitor.visit(i, items.get(i), site);
            address += items.get(i).size(site);
        }
        return address;
    }

    void relax() {
        List<Item> lengthened = new ArrayList<>();
        do {
            lengthened.clear();
            placeImage();
            placeRam();
            for (Piece piece : pieces) {
                walk(piece, (index, item, site) -> {
                    if (!item.reaches(site)) {
                        piece.lengthen(index);
                        lengthened.add(item);
                    }
                });
            }
        } while (!lengthened.isEmpty());
    }

    private void placeImage() {
        imageEnd = map.origin();
        for (int first = 0; first < pieces.size(); ) {
            // The contents of the initialised data are copied in one go, so they stay together.
            int end = pieces.get(first).symbol() == Boundary.DATA_IMAGE ? pieces.size() : first + 1;
            int start = imageEnd;
            place(pieces.subList(first, end), start);
            for (MemoryMap.Region region : reserved) {
                if (start < region.end() && imageEnd > region.start()) {
                    start = region.end();
                    place(pieces.subList(first, end), start);
                }
            }
            first = end;
        }
        if (ending != null) {
            gapBeforeEnding = Math.max(0, Objects.requireNonNull(map.flash()).end() - imageEnd);
            place(List.of(ending), addressOf(ending.symbol()) + gapBeforeEnding);
        }
    }

    int bytesUsed() {
        return imageEnd - map.origin() - gapBeforeEnding;
    }

    private void place(List<Piece> run, int from) {
        imageEnd = from;
        for (Piece piece : run) {
            int start = piece.startFrom(imageEnd);
            addresses.put(piece.symbol(), start);
            imageEnd = walk(piece, (index, item, site) -> {
                if (item instanceof Label label) {
                    addresses.put(label, site.address());
                }
            });
            piece.setSize(imageEnd - start);
        }
    }

    /** What the image and the reserved parts leave of RAM in one piece. */
    private MemoryMap.Region largestGap() {
        int start = imageEnd;
        MemoryMap.Region largest = new MemoryMap.Region(start, start);
        for (MemoryMap.Region region : reserved) {
            largest = region.start() - start > largest.size() ? new MemoryMap.Region(start, region.start()) : largest;
            start = Math.max(start, region.end());
        }
        boolean isLastLargest = largest.size() == 0 || map.ram().end() - start > largest.size();
        return isLastLargest ? new MemoryMap.Region(start, map.ram().end()) : largest;
    }

    private void placeRam() {
        MemoryMap.Region room = map.flash() == null ? largestGap() : map.ram();
        ramEnd = room.end();
        long start = map.flash() == null ? Sections.align(room.start(), sections.alignment()) : room.start();
        heapStart = sections.placeInRam(start, addresses);
        long free = Math.max(0, map.ram().size() - ramNeeded());
        long forRecursion = Math.min(stack.recursionBytes(), free / 2);
        long forHeap = sections.hasHeap() ? Math.min(sections.leastHeap() + free - forRecursion, LARGEST_HEAP) : 0;
        int heapEnd = (int) (heapStart + forHeap - (forHeap % map.wordBytes()));
        for (Data datum : sections.in(Section.HEAP)) {
            addresses.put(Symbol.of(datum), (int) heapStart);
        }
        for (Data datum : sections.in(Section.HEAP_END)) {
            addresses.put(Symbol.of(datum), heapEnd);
        }
        addresses.put(Boundary.STACK_LIMIT, heapEnd);
        addresses.put(Boundary.STACK_TOP, ramEnd);
    }

    /** What lies outside the gap in use counts as needed. */
    long ramNeeded() {
        return heapStart
                - map.ram().start()
                + sections.leastHeap()
                + stack.fixedBytes()
                + map.ram().end()
                - ramEnd;
    }

    NavigableMap<Integer, Origin> origins() {
        NavigableMap<Integer, Origin> origins = new TreeMap<>();
        for (Piece piece : pieces()) {
            String routine = piece.symbol().title();
            origins.put(addressOf(piece.symbol()), new Origin(routine, Place.NOWHERE));
            walk(piece, (index, item, site) -> {
                if (item instanceof Directive.SourceLine line && !line.place().equals(Place.NOWHERE)) {
                    origins.put(site.address(), new Origin(routine, line.place()));
                }
            });
        }
        return origins;
    }

    void requireFit() {
        if (ramNeeded() > map.ram().size()) {
            List<Part> parts = parts((int) sections.leastHeap(), stack.fixedBytes());
            throw new DoesNotFitException(
                    map.board(), Memory.RAM, ramNeeded(), map.ram().size(), parts, origins());
        }
        MemoryMap.Region flash = map.flash();
        if (flash != null && imageEnd > flash.end()) {
            throw new DoesNotFitException(
                    map.board(), Memory.FLASH, imageEnd - flash.start(), flash.size(), parts(), origins());
        }
    }

    byte[] encode() {
        Encoding out = new Encoding();
        for (Piece piece : pieces) {
            out.add(0, addressOf(piece.symbol()) - map.origin() - out.size());
            walk(piece, (index, item, site) -> {
                item.encode(site, out);
                if (map.origin() + out.size() != site.address() + item.size(site)) {
                    throw new IllegalStateException(item.print(site) + " is not as long as it says");
                }
            });
        }
        return out.toBytes();
    }

    /** The symbols that are not labels in the image. */
    List<Symbol> symbolsOutsideImage() {
        List<Symbol> symbols = new ArrayList<>(pinned);
        for (Data datum : dataOutsideImage()) {
            symbols.add(Symbol.of(datum));
        }
        for (Section section : List.of(Section.HEAP, Section.HEAP_END)) {
            for (Data datum : sections.in(section)) {
                symbols.add(Symbol.of(datum));
            }
        }
        symbols.addAll(List.of(Boundary.values()));
        symbols.remove(Boundary.DATA_IMAGE);
        return symbols;
    }

    private List<Data> dataOutsideImage() {
        List<Data> data = new ArrayList<>();
        for (Section section : STATIC_RAM) {
            data.addAll(sections.in(section));
        }
        return data;
    }

    List<Part> parts() {
        int limit = addressOf(Boundary.STACK_LIMIT);
        return parts(limit - (int) heapStart, ramEnd - limit);
    }

    private List<Part> parts(int heapBytes, int stackBytes) {
        List<Part> parts = new ArrayList<>();
        Memory loaded = map.flash() == null ? Memory.RAM : Memory.FLASH;
        for (Piece piece : pieces) {
            if (!(piece.symbol() instanceof Boundary)) {
                parts.add(new Part(piece.symbol().title(), loaded, addressOf(piece.symbol()), piece.size()));
            }
        }
        for (Data datum : dataOutsideImage()) {
            parts.add(new Part(datum.name(), Memory.RAM, addressOf(Symbol.of(datum)), datum.size()));
        }
        if (sections.hasHeap()) {
            parts.add(new Part(Image.HEAP, Memory.RAM, (int) heapStart, heapBytes));
        }
        parts.add(new Part("the call stack", Memory.RAM, addressOf(Boundary.STACK_LIMIT), stackBytes));
        return parts;
    }
}

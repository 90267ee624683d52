package ual.codegen.link;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.codegen.assembly.Symbol.Boundary;
import ual.codegen.assembly.Syntax;
import ual.ir.Data;
import ual.ir.Data.Section;
import ual.ir.Value;

/**
 * Collects a program's code and data, and links them.
 *
 * <p>The image holds the code in the order in which it was added, then ROM data, then the contents of the initialised
 * data. RAM holds initialised, zeroed and scratch data, each in the order given, then the heap, then the call stack.
 * On a board without flash the image is the start of RAM, and the rest follows it.
 */
public final class Linker {
    private final MemoryMap map;
    private final Syntax syntax;
    private final Sections sections;
    private final List<Piece> code = new ArrayList<>();
    private final List<MemoryMap.Region> reserved = new ArrayList<>();
    private final Map<Symbol, Integer> pinned = new LinkedHashMap<>();
    private final Map<Symbol, Integer> ramAddresses = new HashMap<>();
    private final Map<Object, String> homes = new HashMap<>();
    private boolean hasConstants;
    private @Nullable Piece ending;

    /** Takes the data to place: not those that the back end {@link #pin pins} or keeps in registers. */
    public Linker(MemoryMap map, Syntax syntax, List<Data> data) {
        this.map = map;
        this.syntax = syntax;
        sections = new Sections(data, map.wordBytes());
        sections.placeInRam(map.flash() == null ? 0 : map.ram().start(), ramAddresses);
    }

    /** Gives a symbol a fixed address, such as one in zero page or a device's. */
    public void pin(Symbol symbol, int address) {
        pinned.put(symbol, address);
    }

    /**
     * Keeps everything else out of a part of RAM, on a board without flash. Pieces of the image skip it, so none that
     * follows it may be fallen into, and the RAM sections go in the largest gap that is left.
     */
    public void reserve(MemoryMap.Region region) {
        reserved.add(region);
        reserved.sort(Comparator.comparingInt(MemoryMap.Region::start));
    }

    /** Appends a routine, which starts at the symbol. Control may fall from one routine into the next. */
    public void addCode(Symbol symbol, List<? extends Item> items) {
        code.add(new Piece(symbol, 1, items));
    }

    /** Puts a table at the very end of flash, where a CPU may look for its vectors. */
    public void addAtEnd(Symbol symbol, List<? extends Item> items) {
        ending = new Piece(symbol, 1, items);
    }

    /**
     * Puts the ROM data and the contents of the initialised data here, in place of after all the code.
     *
     * @param codeAlignment what the code that follows must be aligned to
     */
    public void addConstants(int codeAlignment) {
        addConstants(code);
        code.add(new Piece(new Label("constants_end"), codeAlignment, List.of()));
        hasConstants = true;
    }

    /** Records where a value or a scalar datum lives, in words for people such as {@code r24:r25}. */
    public void noteHome(Value value, String home) {
        homes.put(value, home);
    }

    public void noteHome(Data scalar, String home) {
        homes.put(scalar, home);
    }

    /** The distance from {@link Boundary#DATA_START} to {@link Boundary#DATA_END}. */
    public int initialisedBytes() {
        return ramAddress(Boundary.DATA_END) - ramAddress(Boundary.DATA_START);
    }

    /** The distance from {@link Boundary#DATA_END} to {@link Boundary#ZEROED_END}. */
    public int zeroedBytes() {
        return ramAddress(Boundary.ZEROED_END) - ramAddress(Boundary.DATA_END);
    }

    /** On a board with flash, initialised, zeroed and scratch data have their addresses before there is any code. */
    public int ramAddress(Symbol symbol) {
        return Objects.requireNonNull(ramAddresses.get(symbol));
    }

    /**
     * Makes the image.
     *
     * @throws DoesNotFitException if flash or RAM is too small
     */
    public Image link(StackNeed stack) {
        List<Piece> pieces = new ArrayList<>(code);
        if (!hasConstants) {
            addConstants(pieces);
        }
        if (ending != null) {
            pieces.add(ending);
        }
        Layout layout = new Layout(map, syntax, pieces, ending, sections, pinned, reserved, stack);
        layout.relax();
        layout.requireFit();
        return new Image(layout, homes);
    }

    private void addConstants(List<Piece> pieces) {
        for (Data datum : sections.in(Section.ROM)) {
            pieces.add(Piece.of(Symbol.of(datum), datum));
        }
        addInitialisedData(pieces);
    }

    private void addInitialisedData(List<Piece> pieces) {
        List<Data> initialised = sections.in(Section.INITIALISED);

        int alignment = map.wordBytes();
        for (Data datum : initialised) {
            alignment = Math.max(alignment, datum.alignment());
        }
        pieces.add(new Piece(Boundary.DATA_IMAGE, alignment, List.of()));
        // The copy in the image is spaced as the data is in RAM, which may start at any address.
        int end = ramAddress(Boundary.DATA_START);
        for (Data datum : initialised) {
            int start = ramAddress(Symbol.of(datum));
            pieces.add(Piece.of(new Label(datum.name() + " (initial contents)"), datum)
                    .after(start - end));
            end = start + datum.size();
        }
        if (map.wordBytes() > 1) {
            pieces.add(new Piece(new Label("image end"), map.wordBytes(), List.of()));
        }
    }
}

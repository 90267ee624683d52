package ual.backend.m6502;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.isa.Addresses;
import ual.backend.m6502.support.Startup;
import ual.codegen.assembly.Symbol;
import ual.codegen.link.Linker;
import ual.codegen.link.MemoryMap;
import ual.ir.Data;
import ual.ir.Place;
import ual.ir.Program;
import ual.ir.Rejection;

/**
 * The data whose address the program chose. Its contents are copied there at the start, so that the file has no gap up
 * to a high address.
 */
final class FixedData {
    /** The start-up code ends before this. */
    private static final int AFTER_STARTUP = 0x0A00;

    private final List<Data> data;
    private final List<Data> copies = new ArrayList<>();
    private final List<Startup.Fill> fills = new ArrayList<>();

    FixedData(Program program, List<Data> fixed) {
        data = fixed.stream()
                .sorted(Comparator.comparingInt(Data::fixedAddress))
                .toList();
        Data before = null;
        for (Data datum : data) {
            requireRoom(datum, before);
            addFill(program, datum);
            before = datum;
        }
    }

    boolean isEmpty() {
        return data.isEmpty();
    }

    /** The contents as the file holds them, which may lie anywhere. */
    List<Data> copies() {
        return copies;
    }

    List<Startup.Fill> fills() {
        return fills;
    }

    void pin(Linker linker) {
        for (Data datum : data) {
            linker.pin(Symbol.of(datum), datum.fixedAddress());
            linker.reserve(new MemoryMap.Region(datum.fixedAddress(), datum.fixedAddress() + datum.size()));
        }
    }

    private static void requireRoom(Data datum, @Nullable Data before) {
        int start = datum.fixedAddress();
        long end = (long) start + datum.size();
        String what = String.format(Locale.ROOT, "the data at $%04X to $%04X ", start, end - 1);
        if (start < Addresses.AFTER_VECTORS
                || end > Addresses.DEVICES
                || (start < AFTER_STARTUP && end >= Startup.LOAD_ADDRESS)) {
            throw new Rejection(
                    Place.NOWHERE,
                    what + "is not in free RAM",
                    List.of("on c64 it can lie from $0334 to $07FF, and from $0A00 to $CFFF"));
        }
        if (before != null && before.fixedAddress() + before.size() > start) {
            throw new Rejection(
                    Place.NOWHERE,
                    what + String.format(Locale.ROOT, "overlaps that at $%04X", before.fixedAddress()),
                    List.of());
        }
    }

    private void addFill(Program program, Data datum) {
        if (datum.section() == Data.Section.ZEROED) {
            fills.add(new Startup.Fill(null, Symbol.of(datum), datum.size()));
        } else if (datum.section() != Data.Section.SCRATCH) {
            Data copy = program.addData(datum.name() + ".contents", Data.Section.ROM, datum.size(), 1);
            copy.setContents(datum.contents());
            copy.references().addAll(datum.references());
            copies.add(copy);
            fills.add(new Startup.Fill(Symbol.of(copy), Symbol.of(datum), datum.size()));
        }
    }
}

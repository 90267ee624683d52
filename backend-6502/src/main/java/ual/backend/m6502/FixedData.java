package ual.backend.m6502;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.support.Startup;
import ual.codegen.assembly.Symbol;
import ual.codegen.link.Linker;
import ual.codegen.link.MemoryMap.Region;
import ual.ir.Data;
import ual.ir.Place;
import ual.ir.Program;
import ual.ir.Rejection;

/**
 * The data whose address the program chose. Its contents are copied there at the start, so that the file has no gap up
 * to a high address.
 */
final class FixedData {
    /** That of a sprite, the smallest thing that a video chip needs aligned. */
    private static final int LEAST_ALIGNMENT = 64;

    private final M6502Target target;
    private final List<Data> data;
    private final List<Startup.Fill> fills = new ArrayList<>();

    FixedData(Program program, M6502Target target) {
        this.target = target;
        if (target.computer().alignedBlocks() != null) {
            gather(program.data(), target.computer().alignedBlocks());
        }
        data = program.data().stream()
                .filter(datum -> datum.fixedAddress() >= 0)
                .sorted(Comparator.comparingInt(Data::fixedAddress))
                .toList();
        Data before = null;
        for (Data datum : data) {
            requireRoom(datum, before);
            addFill(program, datum);
            before = datum;
        }
    }

    /** Puts aligned data at the top of the room, away from the code. What does not fit there is left to the linker. */
    private static void gather(List<Data> data, Region room) {
        List<Data> aligned = data.stream()
                .filter(datum -> datum.alignment() >= LEAST_ALIGNMENT && datum.fixedAddress() < 0)
                .filter(datum -> datum.section() == Data.Section.INITIALISED || datum.section() == Data.Section.ZEROED)
                .sorted(Comparator.comparingInt(datum -> -datum.alignment()))
                .toList();
        for (Data datum : aligned) {
            int address = (room.end() - datum.size()) & -datum.alignment();
            while (address >= room.start() && !isFree(data, new Region(address, address + datum.size()))) {
                address -= datum.alignment();
            }
            if (address >= room.start()) {
                datum.fixAt(address);
            }
        }
    }

    private static boolean isFree(List<Data> data, Region wanted) {
        return data.stream().noneMatch(other -> other.fixedAddress() >= 0 && wanted.overlaps(regionOf(other)));
    }

    private static Region regionOf(Data datum) {
        return new Region(datum.fixedAddress(), datum.fixedAddress() + datum.size());
    }

    boolean isEmpty() {
        return data.isEmpty();
    }

    List<Startup.Fill> fills() {
        return fills;
    }

    void pin(Linker linker) {
        for (Data datum : data) {
            linker.pin(Symbol.of(datum), datum.fixedAddress());
            if (datum.fixedAddress() < target.memory().ram().end()) {
                linker.reserve(regionOf(datum));
            }
        }
    }

    private void requireRoom(Data datum, @Nullable Data before) {
        int start = datum.fixedAddress();
        long end = (long) start + datum.size();
        String what = String.format(Locale.ROOT, "the data at $%04X to $%04X ", start, end - 1);
        List<Region> blocks = target.computer().blocks();
        if (blocks.stream().noneMatch(room -> room.contains(regionOf(datum)))) {
            String rooms = blocks.stream()
                    .map(room -> String.format(Locale.ROOT, "from $%04X to $%04X", room.start(), room.end() - 1))
                    .collect(Collectors.joining(", and "));
            throw new Rejection(
                    Place.NOWHERE,
                    what + "is not in free RAM",
                    List.of("on " + target.name() + " it can lie " + rooms));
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
            fills.add(new Startup.Fill(Symbol.of(copy), Symbol.of(datum), datum.size()));
        }
    }
}

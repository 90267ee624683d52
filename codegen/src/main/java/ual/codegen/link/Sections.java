package ual.codegen.link;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import ual.codegen.assembly.Symbol;
import ual.codegen.assembly.Symbol.Boundary;
import ual.ir.Data;
import ual.ir.Data.Section;

/** A program's data by section, and how the sections in RAM follow one another. */
final class Sections {
    private final Map<Section, List<Data>> members = new EnumMap<>(Section.class);
    private final int wordBytes;

    Sections(List<Data> data, int wordBytes) {
        this.wordBytes = wordBytes;
        for (Section section : Section.values()) {
            members.put(section, new ArrayList<>());
        }
        for (Data datum : data) {
            in(datum.section()).add(datum);
        }
    }

    static long align(long address, int boundary) {
        return address + Math.floorMod(-address, Math.max(1, boundary));
    }

    List<Data> in(Section section) {
        return Objects.requireNonNull(members.get(section));
    }

    boolean hasHeap() {
        return !in(Section.HEAP).isEmpty();
    }

    long leastHeap() {
        return align(in(Section.HEAP).stream().mapToInt(Data::size).max().orElse(0), wordBytes);
    }

    /** From any multiple of this, the initialised and the zeroed data are padded alike. */
    int alignment() {
        int alignment = wordBytes;
        for (Section section : List.of(Section.INITIALISED, Section.ZEROED)) {
            for (Data datum : in(section)) {
                alignment = Math.max(alignment, datum.alignment());
            }
        }
        return alignment;
    }

    /** Places the initialised, zeroed and scratch data from {@code start} on, and gives the address after them. */
    long placeInRam(long start, Map<Symbol, Integer> addresses) {
        long dataStart = align(start, wordBytes);
        addresses.put(Boundary.DATA_START, (int) dataStart);
        long dataEnd = place(Section.INITIALISED, dataStart, addresses);
        addresses.put(Boundary.DATA_END, (int) dataEnd);
        long zeroedEnd = place(Section.ZEROED, dataEnd, addresses);
        addresses.put(Boundary.ZEROED_END, (int) zeroedEnd);
        return place(Section.SCRATCH, zeroedEnd, addresses);
    }

    private long place(Section section, long start, Map<Symbol, Integer> addresses) {
        long next = start;
        for (Data datum : in(section)) {
            next = align(next, datum.alignment());
            addresses.put(Symbol.of(datum), (int) next);
            next += datum.size();
        }
        return align(next, wordBytes);
    }
}

package ual.backend.armthumb.select;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Symbol;
import ual.codegen.link.Linker;
import ual.ir.Constant;
import ual.ir.Data;

/**
 * The addresses of static RAM, which are known before there is any code. Selection takes them as plain numbers, so that
 * neighbours can share a base register. The small variables lie together, and one base reaches most of them.
 */
public final class RamLayout {
    private static final int SMALL = 8;

    private final Linker linker;
    private final NavigableMap<Integer, Data> byAddress = new TreeMap<>();
    private final int smallStart;

    public RamLayout(Linker linker, List<Data> data) {
        this.linker = linker;
        for (Data datum : data) {
            if (isStaticRam(datum)) {
                byAddress.put(linker.ramAddress(Symbol.of(datum)), datum);
            }
        }
        smallStart = byAddress.entrySet().stream()
                .filter(entry -> isSmall(entry.getValue()))
                .mapToInt(entry -> entry.getKey() & ~3)
                .findFirst()
                .orElse(0);
    }

    /** Small variables end the initialised data and start the zeroed, the narrowest, whose reach is least, first. */
    public static List<Data> order(List<Data> data) {
        List<Data> ordered = new ArrayList<>(data);
        ordered.sort(Comparator.comparingInt(RamLayout::rank));
        return ordered;
    }

    private static int rank(Data datum) {
        if (datum.section() != Data.Section.ROM && isSmall(datum)) {
            return datum.size();
        }
        return (datum.section() == Data.Section.INITIALISED ? -SMALL : 2 * SMALL) - Math.min(4, datum.alignment());
    }

    private static boolean isSmall(Data datum) {
        return datum.size() <= SMALL;
    }

    private static boolean isStaticRam(Data datum) {
        return switch (datum.section()) {
            case INITIALISED, ZEROED, SCRATCH -> true;
            case ROM, HEAP, HEAP_END -> false;
        };
    }

    /** An address in static RAM as a number; any other constant as it is. */
    public Constant resolve(Constant constant) {
        if (constant instanceof Constant.Address address && isStaticRam(address.data())) {
            return Constant.of(linker.ramAddress(Symbol.of(address.data())) + address.offset());
        }
        return constant;
    }

    /** The same value, by name if it is the address of something, for the listing's sake. */
    public Expression named(Expression value) {
        Map.Entry<Integer, Data> below = value.isNumber() ? byAddress.floorEntry(value.offset()) : null;
        if (below == null || value.offset() - below.getKey() > below.getValue().size()) {
            return value;
        }
        return new Expression(Symbol.of(below.getValue()), value.offset() - below.getKey());
    }

    /** A base from which an access of this width reaches the address, and that others are likely to want too. */
    public int anchor(int address, int width) {
        int distance = address - smallStart;
        if (distance >= 0 && distance < 32 * width && distance % width == 0) {
            return smallStart;
        }
        return address - (address & (31 * width));
    }
}

package ual.backend.avr.emit;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.codegen.link.MemoryMap;
import ual.ir.Data;
import ual.ir.Program;

/** Orders the data in RAM so that busy arrays each lie within a page of 256 bytes, where they are quicker to index. */
final class Pages {
    private static final int PAGE = 256;
    private static final List<Data.Section> SECTIONS =
            List.of(Data.Section.INITIALISED, Data.Section.ZEROED, Data.Section.SCRATCH);

    private Pages() {}

    /**
     * Where no other datum fills the gap before an array, adds padding, from half of the RAM that would be idle.
     *
     * @param reserved the bytes that the stack can use
     */
    static List<Data> arrange(
            Program program, List<Data> data, List<Data> busiest, MemoryMap.Region ram, int reserved) {
        List<Data> arranged = new ArrayList<>(data);
        arranged.removeIf(datum -> SECTIONS.contains(datum.section()));
        boolean hasHeap = data.stream().anyMatch(datum -> datum.section() == Data.Section.HEAP);
        long idle = hasHeap ? 0 : ram.size() - reserved;
        for (Data datum : data) {
            idle -= SECTIONS.contains(datum.section()) ? (long) datum.size() + datum.alignment() : 0;
        }
        long spare = idle / 2;
        int address = ram.start();
        for (Data.Section section : SECTIONS) {
            Set<Data> others = new LinkedHashSet<>(data);
            others.removeIf(datum -> datum.section() != section);
            List<Data> arrays = new ArrayList<>(busiest);
            arrays.removeIf(datum -> datum.isScalar() || datum.size() > PAGE || !others.remove(datum));
            List<Data> rest = new ArrayList<>(others);
            while (!arrays.isEmpty() || !rest.isEmpty()) {
                int gap = PAGE - Math.floorMod(address, PAGE);
                Data next = takeFitting(arrays, address, gap);
                next = next == null && !arrays.isEmpty() ? takeFitting(rest, address, gap) : next;
                // Padding would cost flash among the initialised data, and time among the zeroed.
                if (next == null && !arrays.isEmpty() && gap <= spare && section == Data.Section.SCRATCH) {
                    next = program.addData("padding", section, gap, 1);
                    spare -= gap;
                } else if (next == null) {
                    next = (arrays.isEmpty() ? rest : arrays).remove(0);
                }
                arranged.add(next);
                address += span(next, address);
            }
        }
        // The runtime counts on the heap lying above address 255.
        if (hasHeap && address < PAGE) {
            arranged.add(program.addData("padding", Data.Section.SCRATCH, PAGE - address, 1));
        }
        return arranged;
    }

    private static @Nullable Data takeFitting(List<Data> data, int address, int gap) {
        for (int i = 0; i < data.size(); i++) {
            if (span(data.get(i), address) <= gap) {
                return data.remove(i);
            }
        }
        return null;
    }

    private static int span(Data datum, int address) {
        return Math.floorMod(-address, Math.max(1, datum.alignment())) + datum.size();
    }
}

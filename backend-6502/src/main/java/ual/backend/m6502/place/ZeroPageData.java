package ual.backend.m6502.place;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mode;
import ual.backend.m6502.select.Line;
import ual.backend.m6502.select.SelectedRoutine;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Symbol;
import ual.ir.Data;
import ual.ir.Goal;
import ual.ir.Program;

/** Moves small variables that are only reached at fixed addresses into the zero page that the cells have left. */
public final class ZeroPageData {
    private static final int LARGEST = 8;

    private final Map<Data, Double> savings = new LinkedHashMap<>();
    private final Map<Data, Integer> addresses = new LinkedHashMap<>();

    public ZeroPageData(Program program, List<SelectedRoutine> routines, Goal goal) {
        Set<Data> escaping = new HashSet<>();
        for (Data datum : program.data()) {
            datum.references()
                    .forEach(reference -> escaping.add(reference.target().data()));
        }
        for (SelectedRoutine routine : routines) {
            double frequency = 1;
            for (Line line : routine.lines()) {
                if (line instanceof Line.Mark mark) {
                    frequency = routine.frequencies().getOrDefault(mark.label(), frequency);
                } else if (line instanceof Line.Code code
                        && code.instruction().operand().symbol() instanceof Symbol.OfData of) {
                    int offset = code.instruction().operand().offset();
                    if (code.instruction().mode() != Mode.ABSOLUTE
                            || offset < 0
                            || offset >= of.data().size()) {
                        escaping.add(of.data());
                    }
                    double cycles =
                            goal == Goal.SPEED ? frequency * routine.routine().runs() : 0;
                    savings.merge(of.data(), 1 + cycles, Double::sum);
                }
            }
        }
        savings.replaceAll((datum, saving) -> saving - costOfStarting(datum));
        savings.entrySet()
                .removeIf(entry -> entry.getValue() < 0 || escaping.contains(entry.getKey()) || !suits(entry.getKey()));
    }

    private static boolean suits(Data datum) {
        return datum.size() <= LARGEST
                && datum.fixedAddress() < 0
                && datum.references().isEmpty()
                && switch (datum.section()) {
                    case INITIALISED, ZEROED, SCRATCH -> true;
                    case ROM, HEAP, HEAP_END -> false;
                };
    }

    private static int costOfStarting(Data datum) {
        return datum.section() == Data.Section.SCRATCH ? 0 : 2 * datum.size();
    }

    /** What the variables that have no place yet would save in zero page, in bytes or cycles. */
    public double unrealised() {
        double total = 0;
        for (Map.Entry<Data, Double> entry : savings.entrySet()) {
            total += addresses.containsKey(entry.getKey()) ? 0 : entry.getValue();
        }
        return total;
    }

    /** Places as many more as fit, the most used first, and takes their bytes out of {@code free}. */
    public void place(BitSet free) {
        List<Map.Entry<Data, Double>> ranked = new ArrayList<>(savings.entrySet());
        ranked.sort(Comparator.comparingDouble(
                entry -> -entry.getValue() / entry.getKey().size()));
        for (Map.Entry<Data, Double> entry : ranked) {
            Data datum = entry.getKey();
            int start = free.nextSetBit(0);
            while (start >= 0 && free.nextClearBit(start) - start < datum.size()) {
                start = free.nextSetBit(free.nextClearBit(start));
            }
            if (start >= 0 && !addresses.containsKey(datum)) {
                addresses.put(datum, start);
                free.clear(start, start + datum.size());
            }
        }
    }

    public Map<Data, Integer> addresses() {
        return addresses;
    }

    /** The instruction, in its zero-page form if that is where its operand now is. */
    public Item shorten(Item item) {
        return item instanceof Instruction instruction
                        && instruction.operand().symbol() instanceof Symbol.OfData of
                        && addresses.containsKey(of.data())
                ? instruction.reaching(Mode.ZERO_PAGE, instruction.operand())
                : item;
    }
}

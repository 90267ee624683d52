package ual.backend.avr.emit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import ual.backend.avr.isa.Registers;
import ual.codegen.allocate.AllocatedFunction;
import ual.codegen.allocate.Copy;
import ual.codegen.allocate.Step;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Symbol;
import ual.codegen.link.Linker;
import ual.codegen.machine.Immediate;
import ual.codegen.machine.Location;
import ual.codegen.machine.RegisterSet;
import ual.ir.Data;

/** Gives the lower registers that no function uses to the busiest global variables, for the whole run. */
final class Residents {
    private static final RegisterSet CANDIDATES = RegisterSet.range(Registers.ZERO + 1, 15);

    private final Map<Data, List<Integer>> homes = new LinkedHashMap<>();

    /** Takes the busiest data first. */
    Residents(List<AllocatedFunction> functions, List<Data> variables) {
        RegisterSet free = CANDIDATES;
        for (AllocatedFunction function : functions) {
            free = free.without(function.clobbers());
            for (List<Step> steps : function.blocks().values()) {
                for (Step step : steps) {
                    free = free.without(registersOf(step));
                }
            }
        }
        for (Data variable : variables) {
            if (variable.isScalar()
                    && variable.size() <= free.size()
                    && variable.references().isEmpty()) {
                List<Integer> registers = new ArrayList<>();
                while (registers.size() < variable.size()) {
                    List<Integer> taken = take(free, variable.size() - registers.size());
                    registers.addAll(taken);
                    free = free.without(RegisterSet.range(taken.get(0), taken.get(taken.size() - 1)));
                }
                homes.put(variable, registers);
            }
        }
    }

    boolean holds(Data datum) {
        return homes.containsKey(datum);
    }

    /** The register that stands for the byte at an address, or -1. */
    int registerAt(Expression address) {
        List<Integer> registers = address.symbol() instanceof Symbol.OfData symbol ? homes.get(symbol.data()) : null;
        return registers == null ? -1 : registers.get(address.offset());
    }

    void note(Linker linker) {
        homes.forEach((variable, registers) -> linker.noteHome(
                variable, registers.stream().map(register -> "r" + register).collect(Collectors.joining(":"))));
    }

    /** The copies that give them their first values. */
    List<Copy> initialisation() {
        List<Copy> copies = new ArrayList<>();
        homes.forEach((variable, registers) -> {
            byte[] contents = Arrays.copyOf(variable.contents(), variable.size());
            for (int i = 0; i < contents.length && variable.section() != Data.Section.SCRATCH; i++) {
                copies.add(new Copy(new Location.Register(registers.get(i)), Immediate.of(contents[i] & 0xFF)));
            }
        });
        return copies;
    }

    /** A pair if one is wanted and free, else a single register. */
    private static List<Integer> take(RegisterSet free, int wanted) {
        RegisterSet pairs = free.intersect(free.below()).intersect(Registers.EVEN);
        if (wanted > 1 && !pairs.isEmpty()) {
            return List.of(pairs.toList().get(0), pairs.toList().get(0) + 1);
        }
        RegisterSet singles = free.without(pairs).without(pairs.above());
        return List.of((singles.isEmpty() ? free : singles).toList().get(0));
    }

    /** An operand that is a pair is always in the upper registers, so that its high half does not matter here. */
    private static RegisterSet registersOf(Step step) {
        List<Location> locations = new ArrayList<>();
        if (step instanceof Step.Perform perform) {
            locations.addAll(perform.operands());
        } else if (step instanceof Step.Transfer transfer) {
            transfer.copies().forEach(copy -> locations.addAll(List.of(copy.to(), copy.from())));
        }
        RegisterSet registers = RegisterSet.NONE;
        for (Location location : locations) {
            registers = location instanceof Location.Register register ? registers.with(register.number()) : registers;
        }
        return registers;
    }
}

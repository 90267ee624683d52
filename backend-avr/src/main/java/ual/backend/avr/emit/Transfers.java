package ual.backend.avr.emit;

import java.util.ArrayList;
import java.util.List;
import ual.backend.avr.isa.Literal;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Registers;
import ual.codegen.allocate.Copy;
import ual.codegen.allocate.Step;
import ual.codegen.assembly.Expression;
import ual.codegen.machine.Immediate;
import ual.codegen.machine.Location;
import ual.codegen.machine.RegisterSet;

/** Makes the allocator's copies and saves. None of them changes the flags. */
final class Transfers {
    private static final int BORROWED = 31;

    private final Expression slots;
    private final Routine out;

    /** Takes the address of the first static slot. */
    Transfers(Expression slots, Routine out) {
        this.slots = slots;
        this.out = out;
    }

    void transfer(Step.Transfer transfer) {
        List<Copy> direct = new ArrayList<>();
        List<Copy> indirect = new ArrayList<>();
        RegisterSet spare = transfer.free().intersect(Registers.UPPER);
        for (Copy copy : Copy.inSequence(transfer.copies(), new Location.Register(Registers.SCRATCH_HIGH))) {
            if (copy.from() instanceof Immediate
                    && copy.to() instanceof Location.Register to
                    && Registers.UPPER.contains(to.number())) {
                direct.add(copy);
                spare = spare.with(to.number());
            } else if (copy.from() instanceof Immediate constant && !constant.equals(Immediate.ZERO)) {
                indirect.add(copy);
            } else {
                write(copy.to(), read(copy.from(), copy.to()));
            }
        }
        if (!indirect.isEmpty()) {
            loadThrough(spare, indirect);
        }
        for (Copy copy : direct) {
            out.add(Opcode.LDI, ((Location.Register) copy.to()).number(), Literal.of((Immediate) copy.from()));
        }
    }

    void save(List<Location> locations) {
        for (Location location : locations) {
            out.add(Opcode.PUSH, read(location, location));
        }
    }

    void restore(List<Location> locations) {
        for (int i = locations.size() - 1; i >= 0; i--) {
            int register = registerFor(locations.get(i));
            out.add(Opcode.POP, register);
            write(locations.get(i), register);
        }
    }

    /** Only an upper register takes a constant, so one is borrowed if none is spare. */
    private void loadThrough(RegisterSet spare, List<Copy> copies) {
        int register = spare.isEmpty() ? BORROWED : spare.toList().get(0);
        if (spare.isEmpty()) {
            out.add(Opcode.MOV, Registers.SCRATCH, register);
        }
        for (Copy copy : copies) {
            out.add(Opcode.LDI, register, Literal.of((Immediate) copy.from()));
            write(copy.to(), register);
        }
        if (spare.isEmpty()) {
            out.add(Opcode.MOV, register, Registers.SCRATCH);
        }
    }

    /** Gives a register that holds the source, which is a register, a slot or 0. */
    private int read(Location from, Location to) {
        if (from instanceof Location.StaticSlot slot) {
            out.add(Opcode.LDS, registerFor(to), Literal.of(slots.plus(slot.index())));
            return registerFor(to);
        }
        return from instanceof Location.Register register ? register.number() : Registers.ZERO;
    }

    private void write(Location to, int register) {
        if (to instanceof Location.StaticSlot slot) {
            out.add(Opcode.STS, register, Literal.of(slots.plus(slot.index())));
        } else if (registerFor(to) != register) {
            out.add(Opcode.MOV, registerFor(to), register);
        }
    }

    private static int registerFor(Location location) {
        return location instanceof Location.Register register ? register.number() : Registers.SCRATCH;
    }
}

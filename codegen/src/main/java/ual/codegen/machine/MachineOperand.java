package ual.codegen.machine;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A register, or a pair of neighbouring registers, that an operation reads or writes. The allocator adds the moves that
 * the constraints need: any two sources make a pair, and a constant that is read is first loaded into a register.
 *
 * @param high the upper half, if this is a pair
 * @param allowed where the register, or the low half of the pair, may be
 * @param mayBeInMemory whether a slot will do as well; never for a pair
 */
public record MachineOperand(
        Role role, Source low, @Nullable Source high, RegisterSet allowed, boolean mayBeInMemory) {
    /** How the operation treats the operand. */
    public enum Role {
        READ,
        /** Written after all reading is done, so it may share a register with what is read for the last time. */
        WRITE,
        /** Shares a register with no other operand. A scratch register is one of these that nothing reads. */
        EARLY_WRITE,
        /** Read, then written, in one register. To keep the old value, move it to a new virtual register first. */
        MODIFY;

        public boolean reads() {
            return this == READ || this == MODIFY;
        }

        public boolean writes() {
            return this != READ;
        }
    }

    public static MachineOperand read(Source source, RegisterSet allowed) {
        return new MachineOperand(Role.READ, source, null, allowed, false);
    }

    public static MachineOperand write(Virtual register, RegisterSet allowed) {
        return new MachineOperand(Role.WRITE, register, null, allowed, false);
    }

    public static MachineOperand writeEarly(Virtual register, RegisterSet allowed) {
        return new MachineOperand(Role.EARLY_WRITE, register, null, allowed, false);
    }

    public static MachineOperand modify(Virtual register, RegisterSet allowed) {
        return new MachineOperand(Role.MODIFY, register, null, allowed, false);
    }

    public static MachineOperand pair(Role role, Source low, Source high, RegisterSet allowedLow) {
        return new MachineOperand(role, low, high, allowedLow, false);
    }

    public List<Source> parts() {
        return high == null ? List.of(low) : List.of(low, high);
    }
}

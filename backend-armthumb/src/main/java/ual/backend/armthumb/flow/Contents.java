package ual.backend.armthumb.flow;

import static ual.backend.armthumb.instruction.Registers.SP;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import ual.backend.armthumb.instruction.Form;
import ual.backend.armthumb.instruction.Operation;
import ual.backend.armthumb.instruction.Plain;
import ual.backend.armthumb.instruction.Registers;
import ual.codegen.assembly.Expression;

/** What is known, at one point, of what the registers, the first stack slots and the flags hold. */
final class Contents {
    private static final int SLOTS = 19;
    private static final int ZERO_AND_SIGN = SP + SLOTS;

    /** Places that hold the same content hold the same value. */
    private sealed interface Content {}

    private record Known(Expression value) implements Content {}

    /** The register that was given the value first is the best one to read it from. */
    private static final class Unknown implements Content {
        private final int origin;

        Unknown(int origin) {
            this.origin = origin;
        }
    }

    /** The registers, the slots, and the value that the flags N and Z describe. */
    private final Content[] places;

    private @Nullable Plain comparison;

    Contents() {
        places = new Content[ZERO_AND_SIGN + 1];
        Arrays.setAll(places, Unknown::new);
    }

    Contents(Contents other) {
        places = other.places.clone();
        comparison = other.comparison;
    }

    /** Keeps only what holds in both. */
    void meet(Contents other) {
        for (int place = 0; place < places.length; place++) {
            if (!places[place].equals(other.places[place])) {
                forget(place);
            }
        }
        forgetFlags();
    }

    private void forget(int place) {
        places[place] = new Unknown(place);
    }

    private void forgetFlags() {
        forget(ZERO_AND_SIGN);
        comparison = null;
    }

    void forgetSlots() {
        for (int slot = 0; slot < SLOTS; slot++) {
            forget(SP + slot);
        }
    }

    void forgetRegisters(int mask) {
        for (int register = 0; register < SP; register++) {
            if (Registers.has(mask, register)) {
                forget(register);
            }
        }
        if ((mask & Registers.FLAGS) != 0) {
            forgetFlags();
        } else if (comparison != null && (comparison.reads() & mask) != 0) {
            comparison = null;
        }
    }

    @Nullable
    Expression constantIn(int register) {
        return register < SP && places[register] instanceof Known known ? known.value() : null;
    }

    boolean areEqual(int register, int other) {
        return register < SP && other < SP && places[register].equals(places[other]);
    }

    /** The register from which this one's value was copied, if it is still there; else this one. */
    int origin(int register) {
        if (register < SP && places[register] instanceof Unknown unknown && areEqual(register, unknown.origin)) {
            return unknown.origin;
        }
        return register;
    }

    /** A register that holds what the slot of this load or store does, preferably the instruction's own; or -1. */
    int holderOfSlot(Plain access) {
        if (access.number() / 4 >= SLOTS) {
            return -1;
        }
        Content content = places[SP + (access.number() / 4)];
        int holder = Arrays.asList(places).subList(0, SP).indexOf(content);
        return places[access.first()].equals(content) ? access.first() : holder;
    }

    boolean flagsDescribe(int register) {
        return places[register].equals(places[ZERO_AND_SIGN]);
    }

    boolean flagsAreFrom(Plain compare) {
        return compare.equals(comparison);
    }

    void execute(Operation operation) {
        if (operation instanceof Operation.SetConstant set) {
            // Flags that stayed needed across it would force a literal.
            forgetRegisters(operation.writes() | Registers.FLAGS);
            places[set.register()] = new Known(set.value());
        } else if (operation instanceof Plain plain) {
            execute(plain);
        } else {
            forgetRegisters(operation.writes());
        }
    }

    private void execute(Plain plain) {
        Content copied = copiedBy(plain);
        forgetRegisters(plain.writes());
        if (copied != null && plain.first() < SP) {
            places[plain.first()] = copied;
        }
        switch (plain.form()) {
            case STR_STACK -> {
                if (plain.number() / 4 < SLOTS) {
                    places[SP + (plain.number() / 4)] = places[plain.first()];
                }
            }
            case PUSH, POP, ADD_SP, SUB_SP -> forgetSlots();
            case CMP, CMP_HIGH, CMP_IMMEDIATE -> comparison = plain;
            default -> {
                if (plain.form().flags() != 0 && !plain.form().has('S')) {
                    places[ZERO_AND_SIGN] = places[plain.first()];
                }
            }
        }
    }

    private @Nullable Content copiedBy(Plain plain) {
        if ((plain.form() == Form.MOV || plain.form() == Form.MOVS) && plain.n() < SP) {
            return places[plain.n()];
        }
        return plain.form() == Form.LDR_STACK && plain.number() / 4 < SLOTS ? places[SP + (plain.number() / 4)] : null;
    }
}

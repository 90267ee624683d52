package ual.ir.specialise;

import java.util.Collections;
import org.jspecify.annotations.Nullable;
import ual.ir.Constant;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;

/** What an instruction at the dynamic level reads or writes: a global, or an element or a field. */
sealed interface Slot {
    /** Null if the instruction is no such access. */
    static @Nullable Slot of(Instruction instruction, Facts facts) {
        if (instruction.attribute() instanceof Global global) {
            return new Named(global);
        }
        return (instruction.op() == Op.GET || instruction.op() == Op.SET)
                ? new Part(
                        instruction.operand(0),
                        instruction.operand(1),
                        facts.at(instruction, 0),
                        facts.at(instruction, 1))
                : null;
    }

    /** The value that the instruction writes to its slot; null if it does not. */
    static @Nullable Operand written(Instruction instruction) {
        return switch (instruction.op()) {
            case SET_GLOBAL -> instruction.operand(0);
            case SET -> instruction.operand(2);
            default -> null;
        };
    }

    boolean isSameAs(Slot other);

    boolean mayBe(Slot other);

    record Named(Global global) implements Slot {
        @Override
        public boolean isSameAs(Slot other) {
            return equals(other);
        }

        @Override
        public boolean mayBe(Slot other) {
            return equals(other);
        }
    }

    record Part(Operand container, Operand key, Fact containers, Fact keys) implements Slot {
        @Override
        public boolean isSameAs(Slot other) {
            return other instanceof Part part && container.equals(part.container) && key.equals(part.key);
        }

        @Override
        public boolean mayBe(Slot other) {
            if (!(other instanceof Part part) || Collections.disjoint(containers.sites(), part.containers.sites())) {
                return false;
            }
            if (key instanceof Constant.Text && part.key instanceof Constant.Text) {
                return key.equals(part.key);
            }
            return !keys.range().intersect(part.keys.range()).isEmpty()
                    || (keys.has(Kind.STRING) && part.keys.has(Kind.STRING));
        }
    }

    /** A table's. */
    record Length(Identities.Name table, Fact containers) implements Slot {
        @Override
        public boolean isSameAs(Slot other) {
            return other instanceof Length length && table.equals(length.table);
        }

        @Override
        public boolean mayBe(Slot other) {
            return other instanceof Part part
                    && part.keys.has(Kind.INTEGER)
                    && !Collections.disjoint(containers.sites(), part.containers.sites());
        }
    }
}

package ual.backend.armthumb.flow;

import java.util.List;
import ual.backend.armthumb.instruction.Form;
import ual.backend.armthumb.instruction.Operation;
import ual.backend.armthumb.instruction.Plain;
import ual.backend.armthumb.instruction.Registers;

/** Rules for a {@link ForwardWalk} that drop what the registers or the flags hold already. */
final class Redundancy {
    private Redundancy() {}

    /** Also reads values where they came from, so that copies may die. */
    static List<Operation> ofValues(Operation operation, Contents contents) {
        if (operation instanceof Operation.SetConstant set) {
            return set.value().equals(contents.constantIn(set.register())) ? List.of() : List.of(operation);
        }
        if (!(operation instanceof Plain plain)) {
            return List.of(operation);
        }
        if (plain.form() == Form.MOV && contents.areEqual(plain.first(), plain.n())) {
            return List.of();
        }
        if (plain.form() == Form.LDR_STACK || plain.form() == Form.STR_STACK) {
            int holder = contents.holderOfSlot(plain);
            if (holder == plain.first()) {
                return List.of();
            } else if (holder >= 0 && plain.form() == Form.LDR_STACK) {
                return List.of(Plain.of(Form.MOV, plain.first(), holder));
            }
        }
        return List.of(fromOrigins(plain, contents));
    }

    private static Plain fromOrigins(Plain plain, Contents contents) {
        Form form = plain.form();
        if (form == Form.CMP || form == Form.CMP_HIGH) {
            return Plain.compare(contents.origin(plain.first()), contents.origin(plain.n()));
        } else if (form == Form.SBCS) {
            return plain;
        } else if (form == Form.ADDS_IMMEDIATE || form == Form.SUBS_IMMEDIATE) {
            Form tiny = form == Form.ADDS_IMMEDIATE ? Form.ADDS_TINY : Form.SUBS_TINY;
            Plain direct = Plain.immediate(tiny, plain.first(), contents.origin(plain.first()), plain.number());
            return direct.n() != plain.first() && direct.isEncodable() ? direct : plain;
        }
        Plain sources = plain.renamed(register -> {
            int origin = contents.origin(register);
            return Registers.isLow(origin) || form == Form.MOV || form == Form.ADD ? origin : register;
        });
        return form.has('S') ? sources : sources.withFirst(plain.first());
    }

    /** Afterwards flags may be live from one block into the next. */
    static List<Operation> ofFlags(Operation operation, Contents contents, int liveAfter) {
        if (operation instanceof Plain plain) {
            boolean asksOnlySign = plain.form() == Form.CMP_IMMEDIATE
                    && plain.number() == 0
                    && (liveAfter & (Registers.C | Registers.V)) == 0;
            if (contents.flagsAreFrom(plain) || (asksOnlySign && contents.flagsDescribe(plain.first()))) {
                return List.of();
            }
        }
        return List.of(operation);
    }
}

package ual.ir.memory;

import java.util.ArrayList;
import java.util.List;
import ual.ir.Access;
import ual.ir.Attribute;
import ual.ir.Constant;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Value;

/** Where an access goes: some bytes at a constant distance from a sum of operands, or a global. */
record Location(Attribute place, List<Operand> terms, int offset, int bytes) {
    static Location of(Instruction instruction) {
        if (!(instruction.attribute() instanceof Access access)) {
            return new Location(instruction.attribute(), List.of(), 0, 4);
        }
        List<Operand> terms = new ArrayList<>(2);
        int offset =
                access.offset() + split(instruction.operand(0), terms, 2) + split(instruction.operand(1), terms, 2);
        return new Location(access, terms, offset, access.type().bytes());
    }

    /** Adds the operand's terms, and gives its constant part. */
    private static int split(Operand operand, List<Operand> terms, int depth) {
        if (operand instanceof Constant.Int integer) {
            return integer.value();
        }
        if (operand instanceof Constant.Address address) {
            terms.add(address.data().address());
            return address.offset();
        }
        Instruction definition = operand instanceof Value value ? value.definition() : null;
        if (depth > 0 && definition != null && definition.op() == Op.ADD) {
            return split(definition.operand(0), terms, depth - 1) + split(definition.operand(1), terms, depth - 1);
        }
        terms.add(operand);
        return 0;
    }

    boolean isSameAs(Location other) {
        return mayOverlap(other) && terms.equals(other.terms) && offset == other.offset && bytes == other.bytes;
    }

    boolean mayOverlap(Location other) {
        if (!(place instanceof Access access) || !(other.place instanceof Access second)) {
            return place.equals(other.place);
        }
        // Only 16 bits of an address may count.
        int distance = (short) (other.offset - offset);
        return access.mayOverlap(second)
                && (!terms.equals(other.terms) || (distance < bytes && -distance < other.bytes));
    }
}

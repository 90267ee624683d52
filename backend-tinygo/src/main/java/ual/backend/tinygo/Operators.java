package ual.backend.tinygo;

import static ual.backend.tinygo.syntax.Expr.call;

import java.util.List;
import ual.backend.tinygo.syntax.Expr;
import ual.backend.tinygo.syntax.GoType;
import ual.ir.Arithmetic;
import ual.ir.Op;

/**
 * Arithmetic and comparisons. Go's {@code int32} wraps, divides and shifts just as ual does, given an unsigned count. Only
 * its constants differ: they have no width, and Go refuses one that overflows, so they are folded here.
 */
final class Operators {
    private Operators() {}

    /** The operands are all of the given type. */
    static Term apply(Op op, GoType type, List<Expr> operands) {
        if (operands.stream().allMatch(Expr.Numeral.class::isInstance)) {
            int[] values = operands.stream()
                    .mapToInt(operand -> (int) ((Expr.Numeral) operand).value())
                    .toArray();
            return Term.of(Arithmetic.apply(op, values));
        }
        Expr a = operands.get(0);
        Expr b = operands.get(Math.min(1, operands.size() - 1));
        if (op == Op.CAN_STEP) {
            return new Term(new Expr.Call("canStep", operands), GoType.BOOL);
        }
        return op.isComparison()
                ? new Term(compare(op, type, a, b), GoType.BOOL)
                : new Term(compute(op, a, b), GoType.INT);
    }

    private static Expr compare(Op op, GoType type, Expr a, Expr b) {
        if (op == Op.ULT || op == Op.ULE) {
            return order(op == Op.ULT, unsigned(a), unsigned(b));
        }
        if (op == Op.LT || op == Op.LE) {
            return type == GoType.VALUE
                    ? order(op == Op.LT, call("compare", a, b), new Expr.Numeral(0))
                    : order(op == Op.LT, a, b);
        }
        Expr equal = type == GoType.VALUE ? call("equal", a, b) : new Expr.Binary(a, "==", b);
        return op == Op.EQ ? equal : equal.negated();
    }

    private static Expr order(boolean isStrict, Expr low, Expr high) {
        if (!isStrict && low.equals(new Expr.Numeral(1))) {
            return new Expr.Binary(high, ">", new Expr.Numeral(0));
        }
        return low instanceof Expr.Numeral
                ? new Expr.Binary(high, isStrict ? ">" : ">=", low)
                : new Expr.Binary(low, isStrict ? "<" : "<=", high);
    }

    private static Expr unsigned(Expr integer) {
        return integer instanceof Expr.Numeral known
                ? new Expr.Numeral(known.value() & 0xFFFF_FFFFL)
                : call("uint32", integer);
    }

    private static Expr compute(Op op, Expr a, Expr b) {
        long constant = b instanceof Expr.Numeral known ? known.value() : 1;
        return switch (op) {
            case ADD, STEP ->
                constant < 0 && constant > Integer.MIN_VALUE
                        ? new Expr.Binary(a, "-", new Expr.Numeral(-constant))
                        : new Expr.Binary(a, "+", b);
            case SUB -> a.equals(new Expr.Numeral(0)) ? new Expr.Unary("-", b) : new Expr.Binary(a, "-", b);
            case MUL -> new Expr.Binary(a, "*", b);
            // A check has faulted before a division by 0 can run.
            case DIV -> new Expr.Binary(a, "/", constant == 0 ? new Expr.Numeral(1) : b);
            case MOD -> new Expr.Binary(a, "%", constant == 0 ? new Expr.Numeral(1) : b);
            case AND -> new Expr.Binary(a, "&", b);
            case OR -> new Expr.Binary(a, "|", b);
            case XOR -> constant == -1 ? new Expr.Unary("^", a) : new Expr.Binary(a, "^", b);
            case SHL, SHR, USHR -> shift(op, a, b, constant >= 0 && constant < Integer.SIZE);
            case SEXT8 -> call("int32", call("int8", a));
            case SEXT16 -> call("int32", call("int16", a));
            default -> throw new IllegalArgumentException(op + " is not an operator");
        };
    }

    /** {@code go vet} objects to a constant count that shifts everything out. */
    private static Expr shift(Op op, Expr value, Expr count, boolean isModest) {
        if (!isModest) {
            return op == Op.SHR
                    ? new Expr.Binary(value, ">>", new Expr.Numeral(Integer.SIZE - 1))
                    : new Expr.Binary(value, "&", new Expr.Numeral(0));
        }
        if (op == Op.USHR) {
            Expr bits = value instanceof Expr.Numeral ? call("uint32", unsigned(value)) : unsigned(value);
            return call("int32", new Expr.Binary(bits, ">>", unsigned(count)));
        }
        Expr typed = value instanceof Expr.Numeral ? call("int32", value) : value;
        return new Expr.Binary(typed, op == Op.SHL ? "<<" : ">>", unsigned(count));
    }
}

package ual.ir.rewrite;

import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.ir.Access;
import ual.ir.Arithmetic;
import ual.ir.Constant;
import ual.ir.Data;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Type;
import ual.ir.Value;

/** Computes what needs no more than constants and the look of the operands. */
public final class Folding {
    private static final Constant EMPTY = new Constant.Text("");

    private Folding() {}

    /** The instruction's one result, if it is a constant or an existing value; else null. */
    public static @Nullable Operand fold(Instruction instruction) {
        Op op = instruction.op();
        if (op.isArithmetic()) {
            return arithmetic(op, instruction.operands());
        }
        return switch (op) {
            case LOAD -> load(instruction);
            case NOT -> {
                Boolean truth = truthOf(instruction.operand(0));
                yield truth == null ? null : flag(!truth);
            }
            case IS -> {
                Boolean answer = isOf(instruction.operand(0), (Kinds) instruction.attribute());
                yield answer == null ? null : flag(answer);
            }
            case LENGTH -> length(instruction.operand(0));
            case GET, GET_BYTE -> byteOf(instruction.operand(0), instruction.operand(1));
            case CHARACTER ->
                instruction.operand(0) instanceof Constant.Int known
                        ? new Constant.Text(Character.toString(known.value() & 0xFF))
                        : null;
            case JOIN -> joined(instruction.operand(0), instruction.operand(1));
            case CODE, CAPTURE -> partOfFunction(instruction);
            default -> null;
        };
    }

    /** Whether a branch on it takes the first edge; null if that depends. */
    public static @Nullable Boolean truthOf(Operand operand) {
        if (operand instanceof Constant.Int integer) {
            return integer.value() != 0;
        }
        if (operand instanceof Constant.Address address) {
            return isInside(address) ? Boolean.TRUE : null;
        }
        Kinds kinds = kindsOf(operand);
        return kinds.has(Kind.INTEGER) ? null : Boolean.valueOf(!kinds.has(Kind.NIL));
    }

    /** Whether it is of one of the kinds; null if that depends. */
    public static @Nullable Boolean isOf(Operand operand, Kinds wanted) {
        Kinds kinds = kindsOf(operand);
        return wanted.contains(kinds) ? Boolean.TRUE : wanted.overlaps(kinds) ? null : Boolean.FALSE;
    }

    private static Kinds kindsOf(Operand operand) {
        if (operand.type() != Type.ANY) {
            return Kinds.INTEGER;
        }
        if (!(operand instanceof Value value)) {
            return operand instanceof Constant.Nil
                    ? Kinds.NIL
                    : Kinds.of(operand instanceof Constant.Text ? Kind.STRING : Kind.STACK);
        }
        Instruction definition = value.definition();
        return switch (definition == null ? Op.COPY : definition.op()) {
            case NEW_ARRAY, BLANK_ARRAY, ARRAY_OF -> Kinds.of(Kind.ARRAY);
            case NEW_TABLE -> Kinds.of(Kind.TABLE);
            case NEW_STRING, CHARACTER, JOIN -> Kinds.STRING;
            case NEW_FUNCTION -> Kinds.of(Kind.FUNCTION);
            case NEW_STACK -> Kinds.of(Kind.STACK);
            default -> Kinds.ALL;
        };
    }

    private static @Nullable Operand arithmetic(Op op, List<Operand> operands) {
        int[] integers = new int[operands.size()];
        int known = 0;
        while (known < integers.length && operands.get(known) instanceof Constant.Int integer) {
            integers[known++] = integer.value();
        }
        if (known == integers.length) {
            return Constant.of(Arithmetic.apply(op, integers));
        }
        if (integers.length != 2) {
            return null;
        }
        Operand a = operands.get(0);
        Operand b = operands.get(1);
        if (a instanceof Constant.Address address) {
            return onAddress(op, address, b);
        }
        if (b instanceof Constant.Address address && op.isCommutative()) {
            return onAddress(op, address, a);
        }
        if (op.isComparison() && a instanceof Constant.Text first && b instanceof Constant.Text second) {
            return Constant.of(Arithmetic.apply(op, first.bytes().compareTo(second.bytes()), 0));
        }
        boolean differ = (op == Op.EQ || op == Op.NE) && !kindsOf(a).overlaps(kindsOf(b));
        return differ ? flag(op == Op.NE) : null;
    }

    private static @Nullable Operand onAddress(Op op, Constant.Address address, Operand other) {
        if (other instanceof Constant.Int integer) {
            return switch (op) {
                case ADD -> address.plus(integer.value());
                case SUB -> address.plus(-integer.value());
                case EQ, NE -> integer.value() == 0 && isInside(address) ? flag(op == Op.NE) : null;
                default -> null;
            };
        }
        boolean isRelative = op == Op.SUB || op == Op.EQ || op == Op.NE;
        return isRelative
                        && other instanceof Constant.Address second
                        && second.data().equals(address.data())
                ? Constant.of(Arithmetic.apply(op, address.offset(), second.offset()))
                : null;
    }

    private static boolean isInside(Constant.Address address) {
        return address.offset() >= 0 && address.offset() <= address.data().size();
    }

    private static @Nullable Operand load(Instruction load) {
        Access access = (Access) load.attribute();
        if (access.space() != Access.Space.ROM
                || !(arithmetic(Op.ADD, load.operands()) instanceof Constant.Address address)
                || address.data().section() != Data.Section.ROM) {
            return null;
        }
        long at = (long) address.offset() + access.offset();
        int width = access.type().bytes();
        for (Data.Reference reference : address.data().references()) {
            if (reference.at() < at + width && at < reference.at() + reference.size()) {
                boolean isWhole = reference.at() == at && reference.size() == width && reference.firstByte() == 0;
                return isWhole && width > 1 && access.type() != Type.I16 ? reference.target() : null;
            }
        }
        byte[] contents = address.data().contents();
        if (at < 0 || at + width > contents.length) {
            return null;
        }
        int value = 0;
        for (int i = 0; i < width; i++) {
            value |= (contents[(int) at + i] & 0xFF) << (8 * i);
        }
        return Constant.of(access.type().wrap(value));
    }

    private static @Nullable Operand length(Operand container) {
        if (container instanceof Constant.Text text) {
            return Constant.of(text.bytes().length());
        }
        Instruction made = container instanceof Value value ? value.definition() : null;
        if (made == null) {
            return null;
        }
        return switch (made.op()) {
            case ARRAY_OF -> Constant.of(made.operands().size());
            case CHARACTER -> Constant.ONE;
            case NEW_ARRAY, BLANK_ARRAY, NEW_STRING -> made.operand(0);
            default -> null;
        };
    }

    private static @Nullable Operand partOfFunction(Instruction read) {
        Instruction made = read.operand(0) instanceof Value value ? value.definition() : null;
        if (made == null || made.op() != Op.NEW_FUNCTION) {
            return null;
        }
        if (read.op() == Op.CODE) {
            return made.operand(0);
        }
        return read.operand(1).equals(made.operand(0)) && read.operand(2) instanceof Constant.Int index
                ? made.operand(1 + index.value())
                : null;
    }

    private static Constant flag(boolean truth) {
        return truth ? Constant.ONE : Constant.ZERO;
    }

    /** The byte of a string that is known to have just one; else null. */
    public static @Nullable Operand onlyByteOf(Operand string) {
        if (string instanceof Constant.Text text) {
            return text.bytes().length() == 1 ? Constant.of(text.bytes().charAt(0)) : null;
        }
        Instruction made = string instanceof Value value ? value.definition() : null;
        return made != null && made.op() == Op.CHARACTER ? made.operand(0) : null;
    }

    private static @Nullable Operand byteOf(Operand string, Operand index) {
        if (string instanceof Constant.Text text
                && index instanceof Constant.Int at
                && at.value() >= 0
                && at.value() < text.bytes().length()) {
            return Constant.of(text.bytes().charAt(at.value()));
        }
        return index.equals(Constant.ZERO) ? onlyByteOf(string) : null;
    }

    private static @Nullable Operand joined(Operand left, Operand right) {
        if (left instanceof Constant.Text first && right instanceof Constant.Text second) {
            return new Constant.Text(first.bytes() + second.bytes());
        }
        return right.equals(EMPTY) ? left : left.equals(EMPTY) && right.type() == Type.ANY ? right : null;
    }
}

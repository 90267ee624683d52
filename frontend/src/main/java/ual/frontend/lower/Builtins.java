package ual.frontend.lower;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import ual.frontend.tree.Builtin;
import ual.ir.Access;
import ual.ir.Constant;
import ual.ir.Fault;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Type;

/**
 * Lowers calls of the public library. The kinds of the arguments are checked, and defaults supplied, at the call, where
 * most of that folds away; so the functions in {@code lib} can trust their arguments. What is only an operation or two
 * has no function there.
 */
final class Builtins {
    static final Kinds INDEXABLE = Kinds.of(Kind.ARRAY, Kind.TABLE);

    private static final String SPECIAL_IN_PATTERNS = "^$*+?.()[%-";
    private static final int RANDOM_STATES = 0x10000;

    private final Frame frame;
    private final Code code;

    Builtins(Frame frame) {
        this.frame = frame;
        this.code = frame.code();
    }

    /** The function of the runtime that does the work. */
    static String implementation(Builtin builtin) {
        return switch (builtin) {
            case TONUMBER -> "number.Parse";
            case TYPE -> "core.Type";
            case IPAIRS -> "core.Ipairs";
            case STRING_SUB -> "text.Sub";
            case STRING_BYTE -> "text.Byte";
            case STRING_UPPER -> "text.Upper";
            case STRING_LOWER -> "text.Lower";
            case STRING_REP -> "text.Repeat";
            case STRING_FIND -> "pattern.Find";
            case STRING_MATCH -> "pattern.Match";
            case STRING_GMATCH -> "pattern.Gmatch";
            case CON_READ_LINE -> "input.ReadLine";
            case CON_KEY -> "input.Key";
            case STR_INDEX -> "search.Index";
            case STR_SPLIT -> "search.Split";
            case STR_JOIN -> "text.Join";
            case STR_CHAR -> "text.Char";
            case MATH_POW -> "number.Pow";
            case MATH_SQRT -> "number.Sqrt";
            case MATH_SEED -> "number.Seed";
            case MEM_COPY -> "memory.Copy";
            case MEM_FILL -> "memory.Fill";
            case IO_OPEN -> "file.Open";
            default -> throw new IllegalArgumentException(builtin + " has no function of its own");
        };
    }

    /** Whether its implementation makes function values, or gives a varying number of results. */
    static boolean shapesCalls(Builtin builtin) {
        return switch (builtin) {
            case IPAIRS, STRING_FIND, STRING_MATCH, STRING_GMATCH, IO_OPEN -> true;
            default -> false;
        };
    }

    /** The kinds for which {@code type} gives that name: one, or none. */
    static Kinds kindsNamed(String typeName) {
        for (Kind kind : Kind.values()) {
            if (typeName.equals(kind == Kind.INTEGER ? "number" : kind.name().toLowerCase(Locale.ROOT))) {
                return Kinds.of(kind);
            }
        }
        return Kinds.NONE;
    }

    ValueList call(Builtin builtin, ValueList all) {
        List<Operand> arguments = all.first(code, builtin.parameterCount());
        for (int i = 0; i < arguments.size(); i++) {
            ual.frontend.tree.Kind wanted = builtin.parameterKind(i);
            if (wanted != null) {
                boolean isOptional = builtin.accepts(i, ual.frontend.tree.Kind.NIL);
                code.expect(arguments.get(i), kindsNamed(wanted.typeName()).union(isOptional ? Kinds.NIL : Kinds.NONE));
            }
        }
        if (!code.isReachable()) {
            return ValueList.EMPTY;
        }
        if (Devices.need(builtin) != null) {
            return new Devices(frame).call(builtin, arguments);
        }
        return switch (builtin.owner()) {
            case "math" -> math(builtin, arguments);
            case "mem" -> memory(builtin, arguments);
            case "string" -> string(builtin, arguments);
            default -> general(builtin, arguments, all);
        };
    }

    private ValueList implemented(Builtin builtin, List<Operand> arguments) {
        return frame.calls().library(implementation(builtin), arguments);
    }

    private ValueList general(Builtin builtin, List<Operand> arguments, ValueList all) {
        Operand first = arguments.isEmpty() ? Constant.NIL : arguments.get(0);
        Formats formats = new Formats(frame);
        switch (builtin) {
            case PRINT -> formats.print(all);
            case CON_PRINT -> formats.print(first);
            case FMT_PRINTF, CON_PRINTF -> formats.printf(first, all.skip(code, 1));
            case FMT_SPRINTF -> {
                return ValueList.of(formats.sprintf(first, all.skip(code, 1)));
            }
            case TOSTRING -> {
                return ValueList.of(formats.toText(first, "text.Of"));
            }
            case ASSERT ->
                code.either(
                        first,
                        () -> {},
                        () -> formats.fail(orElse(arguments.get(1), new Constant.Text("assertion failed"))));
            case ERROR -> formats.fail(first);
            case SYS_EXIT -> Lowering.exit(code, first);
            case PAIRS -> {
                return ValueList.of(first);
            }
            case ARRAY_NEW -> {
                checkNatural(first);
                Operand hasFill = code.arithmetic(Op.LT, Constant.ONE, all.count(code));
                Operand fill = code.select(hasFill, () -> arguments.get(1), () -> Constant.ZERO);
                return ValueList.of(code.dynamic(Op.NEW_ARRAY, first, fill));
            }
            case STACK_NEW -> {
                code.when(code.not(code.is(first, Kinds.NIL)), () -> checkNatural(first));
                return ValueList.of(
                        code.dynamic(Op.NEW_STACK, orElse(first, Constant.of(Constant.NamedStack.UNLIMITED))));
            }
            default -> {
                if (builtin == Builtin.IPAIRS) {
                    code.expect(first, INDEXABLE);
                }
                return implemented(builtin, arguments);
            }
        }
        return ValueList.EMPTY;
    }

    private Operand orElse(Operand value, Constant ifNil) {
        return code.select(code.is(value, Kinds.NIL), () -> ifNil, () -> value);
    }

    private void checkNatural(Operand integer) {
        code.check(Fault.BAD_ARGUMENT, code.arithmetic(Op.LE, Constant.ZERO, integer));
    }

    private ValueList string(Builtin builtin, List<Operand> given) {
        List<Operand> arguments = new ArrayList<>(given);
        switch (builtin) {
            case STRING_LEN -> {
                return ValueList.of(code.length(arguments.get(0)));
            }
            case STRING_SUB -> {
                arguments.set(1, orElse(arguments.get(1), Constant.ONE));
                arguments.set(2, orElse(arguments.get(2), Constant.of(-1)));
            }
            case STRING_BYTE -> arguments.set(1, orElse(arguments.get(1), Constant.ONE));
            case STRING_FIND, STRING_MATCH -> arguments.set(2, orElse(arguments.get(2), Constant.ONE));
            default -> {}
        }
        boolean isPlain = builtin == Builtin.STRING_FIND
                && ((arguments.get(3) instanceof Constant flag && Code.isTrue(flag))
                        || (arguments.get(1) instanceof Constant.Text pattern
                                && pattern.bytes().chars().allMatch(c -> SPECIAL_IN_PATTERNS.indexOf(c) < 0)));
        return isPlain ? frame.calls().library("search.Find", arguments) : implemented(builtin, arguments);
    }

    private ValueList math(Builtin builtin, List<Operand> given) {
        List<Operand> arguments = given.stream().map(code::asInteger).toList();
        Operand a = arguments.get(0);
        Operand b = arguments.get(arguments.size() - 1);
        if (builtin == Builtin.MATH_POW || builtin == Builtin.MATH_SQRT) {
            checkNatural(b);
        }
        return switch (builtin) {
            case MATH_ABS ->
                ValueList.of(code.select(
                        code.arithmetic(Op.LT, a, Constant.ZERO),
                        () -> code.arithmetic(Op.SUB, Constant.ZERO, a),
                        () -> a));
            case MATH_MIN -> ValueList.of(code.select(code.arithmetic(Op.LT, b, a), () -> b, () -> a));
            case MATH_MAX -> ValueList.of(code.select(code.arithmetic(Op.LT, a, b), () -> b, () -> a));
            case MATH_U8 -> ValueList.of(code.arithmetic(Op.AND, a, Constant.of(0xFF)));
            case MATH_U16 -> ValueList.of(code.arithmetic(Op.AND, a, Constant.of(0xFFFF)));
            case MATH_I8 -> ValueList.of(code.arithmetic(Op.SEXT8, a));
            case MATH_I16 -> ValueList.of(code.arithmetic(Op.SEXT16, a));
            case MATH_RANDOM -> {
                code.check(Fault.BAD_ARGUMENT, code.arithmetic(Op.LT, Constant.ZERO, a));
                code.check(Fault.BAD_ARGUMENT, code.arithmetic(Op.LE, a, Constant.of(RANDOM_STATES)));
                yield ValueList.of(code.arithmetic(Op.MOD, frame.calls().library("number.NextRandom"), a));
            }
            default -> implemented(builtin, arguments);
        };
    }

    private ValueList memory(Builtin builtin, List<Operand> arguments) {
        Operand address = arguments.get(0);
        return switch (builtin) {
            case MEM_PEEK -> ValueList.of(peek(1, address));
            case MEM_PEEK16 -> ValueList.of(peek(2, address));
            case MEM_PEEK32 -> ValueList.of(peek(4, address));
            case MEM_POKE, MEM_POKE16, MEM_POKE32 -> {
                int bytes = builtin == Builtin.MEM_POKE16 ? 2 : 4;
                poke(builtin == Builtin.MEM_POKE ? 1 : bytes, address, arguments.get(1));
                yield ValueList.EMPTY;
            }
            default -> {
                checkNatural(arguments.get(2));
                yield implemented(builtin, arguments);
            }
        };
    }

    Operand peek(int bytes, Operand address) {
        return isAligned(bytes, address)
                ? code.load(volatileAccess(bytes), address)
                : frame.calls().library("memory.Peek" + bytes * Byte.SIZE, address);
    }

    void poke(int bytes, Operand address, Operand value) {
        if (isAligned(bytes, address)) {
            code.store(volatileAccess(bytes), address, value);
        } else {
            frame.calls().library("memory.Poke" + bytes * Byte.SIZE, address, value);
        }
    }

    private static Access volatileAccess(int bytes) {
        Type wide = bytes == 2 ? Type.U16 : Type.I32;
        return Access.of(bytes == 1 ? Type.U8 : wide, Access.Space.VOLATILE);
    }

    private boolean isAligned(int bytes, Operand address) {
        return bytes == 1
                || frame.linker().machine().wordBytes() == 1
                || (address instanceof Constant.Int fixed && fixed.value() % bytes == 0)
                || (address instanceof Constant.Address inside
                        && inside.data().alignment() % bytes == 0
                        && inside.offset() % bytes == 0);
    }
}

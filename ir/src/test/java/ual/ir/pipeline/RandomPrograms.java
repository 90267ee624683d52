package ual.ir.pipeline;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.ir.Access;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Data;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Level;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.Variable;
import ual.ir.graph.SsaConstruction;

/** Makes memory-level programs that end, and that print what they compute from their input. */
final class RandomPrograms {
    private static final int[] NUMBERS = {
        0,
        1,
        1,
        2,
        3,
        4,
        5,
        7,
        8,
        10,
        15,
        16,
        31,
        32,
        100,
        127,
        128,
        254,
        255,
        256,
        257,
        1000,
        32767,
        32768,
        65535,
        65536,
        Integer.MAX_VALUE,
        Integer.MIN_VALUE,
        -1,
        -2,
        -128,
        -129,
        -32768
    };
    private static final int[] MASKS = {1, 7, 15, 127, 255, 255, 511, 65535, 65535};
    private static final List<Op> BINARY =
            List.of(Op.ADD, Op.ADD, Op.SUB, Op.MUL, Op.AND, Op.OR, Op.XOR, Op.SHL, Op.SHR, Op.USHR);
    private static final List<Op> TESTS = List.of(Op.EQ, Op.NE, Op.LT, Op.LT, Op.LE, Op.ULT, Op.ULE);
    private static final int ELEMENTS = 32;

    private record Array(Data data, Access access) {}

    private final Random random;
    private final Program program = new Program();
    private final List<Global> globals = new ArrayList<>();
    private final List<Array> arrays = new ArrayList<>();
    private final List<Function> callable = new ArrayList<>();
    private final List<Variable> variables = new ArrayList<>();
    private final List<Operand> counters = new ArrayList<>();
    private final Function fault = program.addFunction("fault");
    private final Global basePointer;
    private Builder code = new Builder(fault, fault.entry());

    private RandomPrograms(long seed) {
        random = new Random(seed * 0x9E3779B97F4A7C15L);
        for (Type type : List.of(Type.U8, Type.I8, Type.U16, Type.I32)) {
            Data data = program.addData("array", Data.Section.ZEROED, ELEMENTS * type.bytes(), 4);
            arrays.add(new Array(data, new Access(type, 0, Access.Space.RAM, data.name(), type.range())));
            globals.add(program.addGlobal("global", Type.I32, number()));
        }
        basePointer =
                program.addGlobal("pointer", Type.I32, arrays.get(0).data().address());
    }

    static Program of(long seed) {
        RandomPrograms maker = new RandomPrograms(seed);
        maker.program.setLevel(Level.MEMORY);
        maker.exit(maker.fault.entry().addParameter(Type.I32, "at"));
        for (int i = 0; i < 2; i++) {
            maker.define(maker.program.addFunction("f"));
        }
        maker.define(maker.program.entry());
        return maker.program;
    }

    private void define(Function function) {
        code = new Builder(function, function.entry());
        variables.clear();
        boolean isEntry = function.equals(program.entry());
        for (int i = 0; i < 4; i++) {
            variables.add(new Variable("v" + i, Type.I32));
            code.assign(
                    variables.get(i),
                    isEntry || i > 1 ? narrowed(input()) : function.entry().addParameter(Type.I32, ""));
        }
        if (isEntry) {
            code.when(
                    code.integer(Op.AND, input(), Constant.ONE),
                    () -> code.emit(
                            Op.SET_GLOBAL,
                            basePointer,
                            arrays.get(0).data().address().plus(ELEMENTS / 2)));
            statements(3);
            statements(3);
            variables.forEach(variable -> print(narrowed(code.read(variable))));
            exit(Constant.ZERO);
        } else {
            function.resultTypes().add(Type.I32);
            if (random.nextBoolean()) {
                recurse(function);
            } else {
                statements(2);
                code.emit(Op.RETURN, expression(2));
            }
            callable.add(function);
        }
        SsaConstruction.run(function);
    }

    private void recurse(Function function) {
        Value depth = code.integer(Op.AND, function.parameters().get(0), Constant.of(3));
        code.when(code.integer(Op.EQ, depth, Constant.ZERO), () -> code.emit(Op.RETURN, expression(1)));
        statements(0);
        Operand before = expression(1);
        Value inner = code.call(function, List.of(code.integer(Op.SUB, depth, Constant.ONE), expression(1)))
                .get(0);
        code.emit(Op.RETURN, random.nextInt(3) == 0 ? inner : code.integer(pick(BINARY), before, inner));
    }

    private void statements(int depth) {
        for (int i = random.nextInt(3); i >= 0; i--) {
            switch (random.nextInt(depth > 0 ? 14 : 8)) {
                case 0, 1 -> code.assign(pick(variables), expression(2));
                case 2 -> {
                    Variable sum = pick(variables);
                    code.assign(sum, code.integer(Op.ADD, code.read(sum), leaf()));
                }
                case 3 -> code.emit(Op.SET_GLOBAL, pick(globals), expression(2));
                case 4, 5 -> access(expression(1));
                case 6 -> print(expression(2));
                case 7 -> {
                    if (!callable.isEmpty()) {
                        code.assign(
                                pick(variables),
                                code.call(pick(callable), List.of(expression(1), expression(1)))
                                        .get(0));
                    }
                }
                case 8, 9 -> code.choose(condition(), () -> arm(depth - 1), () -> arm(depth - 1));
                case 10, 11 -> countedLoop(depth - 1);
                case 12 -> whileLoop(depth - 1);
                default -> choice(depth - 1);
            }
        }
    }

    private List<Operand> arm(int depth) {
        if (random.nextInt(4) > 0) {
            statements(depth);
        }
        return List.of();
    }

    private void countedLoop(int depth) {
        Operand first = random.nextBoolean() ? Constant.of(random.nextInt(3)) : narrowed(leaf());
        int direction = random.nextInt(3) == 0 ? -1 : 1;
        Operand step = Constant.of(direction * Math.max(1, random.nextInt(7) - 3));
        if (random.nextInt(6) == 0) {
            step = code.integer(
                    Op.MUL, code.integer(Op.OR, code.integer(Op.AND, leaf(), Constant.of(3)), Constant.ONE), step);
        }
        Operand span =
                random.nextBoolean() ? Constant.of(random.nextInt(10)) : code.integer(Op.AND, leaf(), Constant.of(7));
        Operand limit = code.integer(direction > 0 ? Op.ADD : Op.SUB, first, span);
        Block body = code.function().addBlock();
        Block latch = code.function().addBlock();
        Block exit = code.function().addBlock();
        Variable counter = new Variable("i", Type.I32);
        code.assign(counter, first);
        code.branch(direction > 0 ? code.integer(Op.LE, first, limit) : code.integer(Op.LE, limit, first), body, exit);
        code.moveTo(body);
        Value i = code.read(counter);
        counters.add(i);
        statements(depth);
        perhapsLeave(exit);
        counters.remove(i);
        code.branch(code.integer(Op.CAN_STEP, i, step, limit), latch, exit);
        code.moveTo(latch);
        code.assign(counter, code.integer(Op.STEP, i, step, limit));
        code.jump(body);
        code.moveTo(exit);
    }

    private void whileLoop(int depth) {
        Block header = code.function().addBlock();
        Block body = code.function().addBlock();
        Block exit = code.function().addBlock();
        Variable counter = new Variable("n", Type.I32);
        boolean isUp = random.nextBoolean();
        Value rounds = code.integer(Op.AND, leaf(), Constant.of(7));
        code.assign(counter, isUp ? Constant.ZERO : rounds);
        code.jump(header);
        code.moveTo(header);
        Value n = code.read(counter);
        code.branch(isUp ? code.integer(Op.LT, n, rounds) : code.integer(Op.LT, Constant.ZERO, n), body, exit);
        code.moveTo(body);
        counters.add(n);
        perhapsLeave(exit);
        statements(depth);
        counters.remove(n);
        code.assign(
                counter,
                isUp
                        ? code.integer(Op.ADD, n, Constant.ONE)
                        : code.integer(pick(List.of(Op.SUB, Op.SHR)), n, Constant.ONE));
        code.jump(header);
        code.moveTo(exit);
        code.assign(pick(variables), random.nextBoolean() ? n : leaf());
    }

    private void perhapsLeave(Block exit) {
        if (random.nextInt(4) == 0) {
            code.when(condition(), () -> code.jump(exit));
        }
    }

    private void choice(int depth) {
        Operand value = narrowed(expression(1));
        Set<Integer> keys = new LinkedHashSet<>();
        boolean isDense = random.nextBoolean();
        int lowest = random.nextInt(9) - 4;
        for (int i = random.nextInt(12); i >= 0; i--) {
            keys.add(isDense ? lowest + random.nextInt(10) : number().value());
        }
        if (random.nextInt(3) == 0) {
            chain(value, keys.iterator());
            return;
        }
        Instruction end = code.emit(Op.SWITCH, new Attribute.Keys(List.copyOf(keys)), value);
        Block join = code.function().addBlock();
        for (int i = 0; i <= keys.size(); i++) {
            code.moveTo(code.function().addBlock());
            end.edges().add(Edge.to(code.block()));
            code.assign(variables.get(0), Constant.of(i));
            if (random.nextInt(12) == 0) {
                statements(depth);
            }
            code.jump(join);
        }
        code.moveTo(join);
    }

    private void chain(Operand value, Iterator<Integer> keys) {
        code.assign(variables.get(0), number());
        if (keys.hasNext()) {
            code.when(code.integer(Op.NE, value, Constant.of(keys.next())), () -> chain(value, keys));
        }
    }

    /** A store of the value, or else a load. */
    private Operand access(@Nullable Operand value) {
        Array array = pick(arrays);
        Operand index = counters.isEmpty() || random.nextInt(3) == 0
                ? code.integer(Op.AND, leaf(), Constant.of(7))
                : pick(counters);
        index = code.integer(Op.ADD, index, Constant.of(random.nextInt(4)));
        Operand length = random.nextBoolean()
                ? Constant.of(ELEMENTS / 2)
                : code.integer(
                        Op.OR, code.integer(Op.AND, code.read(variables.get(3)), Constant.of(3)), Constant.of(12));
        code.emit(Op.CHECK, fault, code.integer(Op.ULT, index, length), Constant.of(1 + random.nextInt(200)));
        boolean isIndirect = array.equals(arrays.get(0)) && random.nextBoolean();
        Operand base = isIndirect
                ? code.value(Type.I32, Op.GET_GLOBAL, basePointer)
                : array.data().address();
        Operand distance =
                code.integer(Op.MUL, index, Constant.of(array.access().type().bytes()));
        if (value == null) {
            return code.value(Type.I32, Op.LOAD, array.access(), base, distance);
        }
        code.emit(Op.STORE, array.access(), base, distance, value);
        return value;
    }

    private Operand condition() {
        return switch (random.nextInt(6)) {
            case 0 -> expression(1);
            case 2 -> {
                Operand x = expression(1);
                Value isLow = code.integer(Op.LT, x, random.nextBoolean() ? Constant.ZERO : number());
                yield code.choose(isLow, () -> List.of(isLow), () -> List.of(code.integer(Op.LT, number(), x)))
                        .get(0);
            }
            case 1 -> {
                Operand first = condition();
                yield code.choose(first, () -> List.of(condition()), () -> List.of(first))
                        .get(0);
            }
            default -> code.integer(pick(TESTS), expression(random.nextInt(2)), expression(random.nextInt(2)));
        };
    }

    private Operand expression(int depth) {
        if (depth == 0) {
            return leaf();
        }
        Operand a = expression(depth - 1);
        Operand b = random.nextBoolean() ? number() : expression(depth - 1);
        return narrowed(
                switch (random.nextInt(8)) {
                    case 0 -> code.integer(pick(TESTS), a, b);
                    case 1 ->
                        code.integer(
                                random.nextBoolean() ? Op.DIV : Op.MOD,
                                a,
                                b instanceof Constant && !b.equals(Constant.ZERO)
                                        ? b
                                        : code.integer(Op.OR, b, Constant.ONE));
                    case 2 -> access(null);
                    default -> code.integer(pick(BINARY), a, b);
                });
    }

    private Operand narrowed(Operand value) {
        return switch (random.nextInt(7)) {
            case 0, 1 -> code.integer(Op.AND, value, Constant.of(MASKS[random.nextInt(MASKS.length)]));
            case 2 -> code.integer(random.nextBoolean() ? Op.SEXT8 : Op.SEXT16, value);
            default -> value;
        };
    }

    private Operand leaf() {
        return switch (random.nextInt(7)) {
            case 0 -> number();
            case 1 -> code.value(Type.I32, Op.GET_GLOBAL, pick(globals));
            case 2 -> counters.isEmpty() ? narrowed(input()) : pick(counters);
            default -> code.read(pick(variables));
        };
    }

    /** A number near one of the edges, which no analysis can foresee. */
    private Operand input() {
        Value offset = code.integer(Op.MOD, code.value(Type.I32, Op.NATIVE, new Attribute.Name("get")), Constant.of(3));
        Value hidden = code.integer(Op.SHR, code.value(Type.I32, Op.NATIVE, new Attribute.Name("get")), Constant.of(8));
        return code.integer(
                Op.ADD,
                code.integer(Op.XOR, code.integer(Op.MUL, hidden, Constant.of(1001)), number()),
                code.integer(Op.SUB, offset, Constant.ONE));
    }

    private void print(Operand value) {
        for (int shift = 8 * random.nextInt(4); shift >= 0; shift -= 8) {
            Value part = code.integer(Op.AND, code.integer(Op.SHR, value, Constant.of(shift)), Constant.of(255));
            code.emit(Op.NATIVE, new Attribute.Name("put"), part);
        }
    }

    private void exit(Operand status) {
        code.emit(Op.NATIVE, new Attribute.Name("exit"), status);
        code.emit(Op.UNREACHABLE);
    }

    private Constant.Int number() {
        return Constant.of(NUMBERS[random.nextInt(NUMBERS.length)]);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}

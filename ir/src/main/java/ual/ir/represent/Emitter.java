package ual.ir.represent;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import ual.ir.Access;
import ual.ir.Arithmetic;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Fault;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.Variable;
import ual.ir.infer.Fact;

/** Writes memory-level code, folding constants as it goes, so that its users need no special case for what is known. */
final class Emitter {
    /** What becomes of a store. */
    enum Stores {
        ALL,
        /** The memory is still zero. */
        NOT_ZEROS,
        /** Address and value are constants, and go into the program's image. */
        PRESET
    }

    final Output output;
    final Builder builder;
    private Stores stores = Stores.ALL;

    Emitter(Output output, Function function, Block block) {
        this.output = output;
        this.builder = new Builder(function, block);
    }

    Operand op(Op op, Operand a, int b) {
        return op(op, a, Constant.of(b));
    }

    Operand op(Op op, Operand a, Operand b) {
        if (a instanceof Constant.Int x && b instanceof Constant.Int y) {
            return Constant.of(Arithmetic.apply(op, x.value(), y.value()));
        }
        if (a instanceof Constant.Int && op.isCommutative()) {
            return op(op, b, a);
        }
        if (b instanceof Constant.Int y) {
            int by = y.value();
            if (a instanceof Constant.Address address && (op == Op.ADD || op == Op.SUB)) {
                return address.plus(op == Op.ADD ? by : -by);
            }
            boolean zeroIsNeutral = op == Op.ADD || op == Op.SUB || op == Op.OR || op == Op.SHL || op == Op.SHR;
            if ((by == 0 && zeroIsNeutral) || (by == 1 && op == Op.MUL)) {
                return a;
            }
            if (by == 0 && (op == Op.MUL || op == Op.AND || op == Op.ULT)) {
                return Constant.ZERO;
            }
        }
        return builder.integer(op, a, b);
    }

    /** The conjunction of two flags. */
    Operand both(Operand a, Operand b) {
        if (a.equals(Constant.ONE) || b.equals(Constant.ONE)) {
            return a.equals(Constant.ONE) ? b : a;
        }
        return op(Op.AND, a, b);
    }

    /** A sum that later passes know to be as wide as an address. */
    Operand address(Operand base, Operand offset) {
        Operand sum = op(Op.ADD, base, offset);
        boolean isKnown = base instanceof Constant || sum.equals(base) || output.machine.pointerBytes() == 4;
        return isKnown ? sum : op(Op.AND, sum, 0xFFFF);
    }

    Operand traced(Operand reference) {
        if (reference instanceof Value value) {
            output.traced.add(value);
        }
        return reference;
    }

    Operand load(Access access, Operand base, Operand index) {
        if (index instanceof Constant.Int known) {
            Access moved = access.at(access.offset() + known.value());
            return base instanceof Constant.Address address
                    ? builder.value(Type.I32, Op.LOAD, moved.at(0), address.plus(moved.offset()), Constant.ZERO)
                    : builder.value(Type.I32, Op.LOAD, moved, base, Constant.ZERO);
        }
        return base instanceof Constant.Address address
                ? builder.value(Type.I32, Op.LOAD, access.at(0), address.plus(access.offset()), index)
                : builder.value(Type.I32, Op.LOAD, access, base, index);
    }

    /** Stores the bytes of the value from {@code firstByte} up. */
    void store(Access access, Operand base, Operand index, Operand value, int firstByte) {
        int offset = access.offset() + (index instanceof Constant.Int known ? known.value() : 0);
        if (stores == Stores.PRESET) {
            output.preset(((Constant.Address) base).plus(offset), access.type().bytes(), (Constant) value, firstByte);
            return;
        }
        Operand stored = op(Op.SHR, value, 8 * firstByte);
        if (isNeedless(stored)) {
            return;
        }
        Operand rest = index instanceof Constant.Int ? Constant.ZERO : index;
        if (base instanceof Constant.Address address) {
            builder.emit(Op.STORE, access.at(0), address.plus(offset), rest, stored);
        } else {
            builder.emit(Op.STORE, access.at(offset), base, rest, stored);
        }
    }

    void setGlobal(Global global, Operand value) {
        if (stores == Stores.PRESET) {
            global.setInitial((Constant) value);
        } else {
            builder.emit(Op.SET_GLOBAL, global, value);
        }
    }

    /** Whether storing this would change nothing. */
    boolean isNeedless(Operand value) {
        return stores == Stores.NOT_ZEROS && value.equals(Constant.ZERO);
    }

    void storing(Stores mode, Runnable body) {
        Stores before = stores;
        stores = mode;
        body.run();
        stores = before;
    }

    List<Value> call(String rawFunction, Operand... arguments) {
        return builder.call(output.library.link(rawFunction), List.of(arguments));
    }

    void check(Operand flag, Fault fault, Operand location) {
        if (fault.isOptional() && output.options.isUnchecked()) {
            assume(flag);
        } else if (!isTrue(flag)) {
            builder.emit(Op.CHECK, output.library.link(fault.handler()), flag, location);
        }
    }

    void checkMemory(Operand flag) {
        if (!isTrue(flag)) {
            builder.emit(Op.CHECK, output.library.link("fault.OutOfMemory"), flag);
        }
    }

    void assume(Operand flag) {
        if (!isTrue(flag)) {
            builder.emit(Op.ASSUME, flag);
        }
    }

    private static boolean isTrue(Operand flag) {
        return flag instanceof Constant && !flag.equals(Constant.ZERO);
    }

    void when(Operand condition, Runnable body) {
        builder.when(condition, body);
    }

    void either(Operand condition, Runnable ifTrue, Runnable ifFalse) {
        builder.choose(condition, () -> nothingAfter(ifTrue), () -> nothingAfter(ifFalse));
    }

    private static List<Operand> nothingAfter(Runnable body) {
        body.run();
        return List.of();
    }

    Operand choose(Operand condition, Supplier<Operand> ifTrue, Supplier<Operand> ifFalse) {
        return builder.choose(condition, () -> List.of(ifTrue.get()), () -> List.of(ifFalse.get()))
                .get(0);
    }

    Parts choose(Operand condition, Packing packing, Supplier<Parts> ifTrue, Supplier<Parts> ifFalse) {
        if (condition instanceof Constant) {
            return isTrue(condition) ? ifTrue.get() : ifFalse.get();
        }
        return packing.unpack(builder.choose(
                        condition, () -> packing.pack(this, ifTrue.get()), () -> packing.pack(this, ifFalse.get()))
                .iterator());
    }

    /** Builds one arm for each of the kinds that the value may have among those given; it has no other. */
    Parts byKind(Parts value, Kinds among, Packing packing, java.util.function.Function<Kind, Parts> arm) {
        Parts known = value.only(among);
        List<Kind> kinds = new ArrayList<>(known.kinds().toList());
        if (kinds.isEmpty()) {
            return Parts.NIL;
        }
        Kinds rest = known.kinds().without(Kinds.of(kinds.get(0)));
        return choose(
                known.is(this, kinds.get(0)),
                packing,
                () -> arm.apply(kinds.get(0)),
                () -> byKind(known, rest, packing, arm));
    }

    void forKind(Parts value, Kinds among, Consumer<Kind> arm) {
        byKind(value, among, Packing.of(Fact.NIL), kind -> {
            arm.accept(kind);
            return Parts.NIL;
        });
    }

    /** Runs the body for each integer from {@code from} up to but not including {@code to}. */
    void repeat(Operand from, Operand to, Consumer<Operand> body) {
        when(op(Op.LT, from, to), () -> {
            Block loop = builder.function().addBlock();
            Block done = builder.function().addBlock();
            Value index = loop.addParameter(Type.I32, "");
            builder.jump(loop, from);
            builder.moveTo(loop);
            body.accept(index);
            Operand next = op(Op.ADD, index, 1);
            builder.branch(op(Op.LT, next, to), loop, done);
            builder.block().edges().get(0).arguments().add(next);
            builder.moveTo(done);
        });
    }

    /** The first integer from {@code from} on that passes the test, or else one that is not below {@code to}. */
    Operand findFirst(Operand from, Operand to, java.util.function.Function<Operand, Operand> test) {
        Variable position = new Variable("", Type.I32);
        Block loop = builder.function().addBlock();
        Block inside = builder.function().addBlock();
        Block advance = builder.function().addBlock();
        Block done = builder.function().addBlock();
        builder.assign(position, from);
        builder.jump(loop);
        builder.moveTo(loop);
        Value index = builder.read(position);
        builder.branch(op(Op.ULT, index, to), inside, done);
        builder.moveTo(inside);
        builder.branch(test.apply(index), done, advance);
        builder.moveTo(advance);
        builder.assign(position, op(Op.ADD, index, 1));
        builder.jump(loop);
        builder.moveTo(done);
        return index;
    }

    void whileTrue(Supplier<Operand> condition, Runnable body) {
        Block test = builder.function().addBlock();
        Block round = builder.function().addBlock();
        Block done = builder.function().addBlock();
        builder.jump(test);
        builder.moveTo(test);
        builder.branch(condition.get(), round, done);
        builder.moveTo(round);
        body.run();
        builder.jump(test);
        builder.moveTo(done);
    }
}

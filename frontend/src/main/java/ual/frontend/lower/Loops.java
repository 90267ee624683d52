package ual.frontend.lower;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.frontend.tree.Builtin;
import ual.frontend.tree.Dialect;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Stmt;
import ual.frontend.tree.Values;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Fault;
import ual.ir.Goal;
import ual.ir.KeyPosition;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Type;
import ual.ir.Variable;

/** Lowers loops. For speed they are rotated: the test stands once before the loop, and again at its bottom. */
final class Loops {
    private static final Kinds STACK = Kinds.of(Kind.STACK);
    private static final Kinds TABLE = Kinds.of(Kind.TABLE);
    private static final Kinds FUNCTION = Kinds.of(Kind.FUNCTION);
    private static final Kinds SEQUENCES = Kinds.of(Kind.ARRAY, Kind.STRING, Kind.STACK);

    private interface Test {
        void branch(Block round, Block out);
    }

    private final Frame frame;
    private final Code code;
    private boolean isInTest;

    Loops(Frame frame) {
        this.frame = frame;
        this.code = frame.code();
    }

    /** A loop inside a test is not rotated, or nesting would double the code at each level. */
    private void loop(Stmt loop, Test test, Runnable start, List<Stmt> body) {
        boolean rotates = frame.linker().settings().goal() == Goal.SPEED
                && code.dialect() == Dialect.USER
                && !isInTest
                && !callsIterator(loop)
                && !(loop instanceof Stmt.ForIn each && ipairsArguments(each) != null);
        Block top = code.newBlock();
        Block round = code.newBlock();
        Block bottom = code.newBlock();
        Block out = code.newBlock();
        code.jump(top);
        code.enter(top);
        test(test, round, out);
        if (code.enter(round)) {
            start.run();
            frame.statements().loopBody(body, bottom, out);
        }
        if (code.enter(bottom)) {
            code.at(loop.at());
            if (rotates) {
                test(test, round, out);
            } else {
                code.jump(top);
            }
        }
        code.enter(out);
    }

    private void test(Test test, Block round, Block out) {
        boolean wasInTest = isInTest;
        isInTest = true;
        test.branch(round, out);
        isInTest = wasInTest;
    }

    void lower(Stmt.While loop) {
        Test test = (round, out) -> {
            frame.statements().block(loop.prelude());
            frame.expressions().branch(loop.condition(), round, out);
        };
        loop(loop, test, () -> {}, loop.body());
    }

    void lower(Stmt.ForRange loop) {
        List<Operand> header = new ArrayList<>();
        for (Expr expression : List.of(loop.first(), loop.last(), loop.step())) {
            header.add(frame.expressions().value(expression));
        }
        code.at(loop.at());
        header.forEach(value -> code.expect(value, Kinds.INTEGER));
        header.replaceAll(code::asInteger);
        Operand first = header.get(0);
        Operand last = header.get(1);
        Operand step = header.get(2);
        code.check(Fault.BAD_ARGUMENT, step);

        Variable counter = new Variable(loop.variable().name(), Type.I32);
        Block round = code.newBlock();
        Block bottom = code.newBlock();
        Block again = code.newBlock();
        Block out = code.newBlock();
        code.builder().assign(counter, first);
        if (frame.linker().settings().isForSource() && step instanceof Constant.Int known) {
            countFromTop(loop, counter, last, known.value());
            return;
        }
        code.either(
                code.arithmetic(Op.LT, Constant.ZERO, step),
                () -> code.branch(code.arithmetic(Op.LE, first, last), round, out),
                () -> code.branch(code.arithmetic(Op.LE, last, first), round, out));
        if (code.enter(round)) {
            Operand index = code.builder().read(counter);
            frame.declare(loop.variable(), index);
            frame.statements().loopBody(loop.body(), bottom, out);
            code.enter(bottom);
            code.at(loop.at());
            code.branch(code.integer(Op.CAN_STEP, index, step, last), again, out);
            code.enter(again);
            code.builder().assign(counter, code.integer(Op.STEP, index, step, last));
            code.jump(round);
        }
        code.enter(out);
    }

    /** The test that keeps the counter from wrapping round goes where inference knows the limit to be far enough away. */
    private void countFromTop(Stmt.ForRange loop, Variable counter, Operand last, int step) {
        Block top = code.newBlock();
        Block round = code.newBlock();
        Block bottom = code.newBlock();
        Block again = code.newBlock();
        Block out = code.newBlock();
        code.jump(top);
        code.enter(top);
        Operand index = code.builder().read(counter);
        code.branch(step > 0 ? code.integer(Op.LE, index, last) : code.integer(Op.LE, last, index), round, out);
        code.enter(round);
        frame.declare(loop.variable(), index);
        frame.statements().loopBody(loop.body(), bottom, out);
        code.enter(bottom);
        code.at(loop.at());
        Operand edge = Constant.of((step > 0 ? Integer.MAX_VALUE : Integer.MIN_VALUE) - step);
        Block mayWrap = code.newBlock();
        code.branch(step > 0 ? code.arithmetic(Op.LE, last, edge) : code.arithmetic(Op.LE, edge, last), again, mayWrap);
        code.enter(mayWrap);
        code.branch(step > 0 ? code.integer(Op.LE, index, edge) : code.integer(Op.LE, edge, index), again, out);
        code.enter(again);
        code.builder().assign(counter, code.integer(Op.ADD, index, Constant.of(step)));
        code.jump(top);
        code.enter(out);
    }

    /** The arguments if the loop is over {@code ipairs(...)}, which then needs no closure. */
    static @Nullable Values ipairsArguments(Stmt.ForIn loop) {
        return loop.source() instanceof Expr.Call call && call.isOf(Builtin.IPAIRS) ? call.arguments() : null;
    }

    void lower(Stmt.ForIn loop) {
        Values indexed = ipairsArguments(loop);
        if (indexed != null) {
            lowerIpairs(loop, frame.calls().values(indexed, 1).get(code, 0));
            return;
        }
        Operand source = frame.expressions().value(loop.source());
        code.at(loop.at());
        code.expect(source, SEQUENCES.union(TABLE).union(FUNCTION));
        Iteration iteration = new Iteration(loop, source);
        loop(loop, iteration::test, iteration::fetch, loop.body());
    }

    private void lowerIpairs(Stmt.ForIn loop, Operand source) {
        code.at(loop.source().at());
        code.expect(source, Kinds.of(Kind.ARRAY, Kind.TABLE));
        Variable key = new Variable("", Type.I32);
        Variable item = new Variable("", Type.ANY);
        code.builder().assign(key, code.arithmetic(Op.SUB, code.is(source, TABLE), Constant.ONE));
        Test test = (round, out) -> {
            Operand next = code.arithmetic(Op.ADD, code.builder().read(key), Constant.ONE);
            Block inside = code.newBlock();
            code.builder().assign(key, next);
            code.either(
                    code.is(source, TABLE),
                    () -> code.jump(inside),
                    () -> code.branch(code.arithmetic(Op.LT, next, code.length(source)), inside, out));
            if (code.enter(inside)) {
                Operand found = code.element(source, next);
                code.builder().assign(item, found);
                code.when(code.is(source, TABLE), () -> code.branch(code.is(found, Kinds.NIL), out, round));
                code.jump(round);
            }
        };
        Runnable fetch = () -> declare(
                loop,
                ValueList.of(List.of(code.builder().read(key), code.builder().read(item))));
        loop(loop, test, fetch, loop.body());
    }

    private void declare(Stmt.ForIn loop, ValueList values) {
        for (int i = 0; i < loop.variables().size(); i++) {
            frame.declare(loop.variables().get(i), values.get(code, i));
        }
    }

    /** One loop serves every kind of source. It asks the kind at each step, and inference nearly always knows it. */
    private final class Iteration {
        private final Stmt.ForIn loop;
        private final Operand source;
        private final Variable index = new Variable("index", Type.I32);
        private final Variable key = new Variable("", Type.ANY);
        private final List<Variable> items = new ArrayList<>();

        Iteration(Stmt.ForIn loop, Operand source) {
            this.loop = loop;
            this.source = source;
            code.builder().assign(index, Constant.ZERO);
            code.builder().assign(key, Constant.NIL);
            for (int i = 0; i < loop.variables().size(); i++) {
                items.add(new Variable("", Type.ANY));
                code.builder().assign(items.get(i), Constant.NIL);
            }
        }

        private Operand isFunction() {
            return frame.survey().hasFunctionValues() ? code.is(source, FUNCTION) : Constant.ZERO;
        }

        void test(Block round, Block out) {
            code.when(isFunction(), () -> {
                List<Operand> results = frame.linker()
                        .functionValues()
                        .apply(frame, source, ValueList.EMPTY)
                        .first(code, items.size());
                give(ValueList.of(results));
                code.branch(code.is(results.get(0), Kinds.NIL), out, round);
            });
            code.when(code.is(source, TABLE), () -> {
                Operand next = code.dynamic(Op.NEXT_KEY, source, code.builder().read(key));
                code.builder().assign(key, next);
                code.branch(code.is(next, Kinds.NIL), out, round);
            });
            code.branch(code.arithmetic(Op.LT, code.builder().read(index), code.length(source)), round, out);
        }

        void fetch() {
            code.either(
                    code.is(source, SEQUENCES),
                    this::fetchItem,
                    () -> code.when(frame.survey().hasFunctionValues() ? code.is(source, TABLE) : Constant.ONE, () -> {
                        Operand found = code.builder().read(key);
                        Operand value = items.size() > 1
                                ? code.builder()
                                        .value(Type.ANY, Op.GET, KeyPosition.FOUND, source, found, Code.CANNOT_FAULT)
                                : Constant.NIL;
                        give(ValueList.of(List.of(found, value)));
                    }));
            declare(loop, ValueList.of(items.stream().map(code.builder()::read).toList()));
        }

        private void fetchItem() {
            Operand position = code.builder().read(index);
            Operand next = code.arithmetic(Op.ADD, position, Constant.ONE);
            code.builder().assign(index, next);
            Operand item = code.select(
                    code.is(source, STACK),
                    () -> code.dynamic(Op.PEEK, source, code.arithmetic(Op.SUB, code.length(source), next)),
                    () -> code.element(source, position));
            give(items.size() == 1 ? ValueList.of(item) : ValueList.of(List.of(position, item)));
        }

        private void give(ValueList values) {
            for (int i = 0; i < items.size(); i++) {
                code.builder().assign(items.get(i), values.get(code, i));
            }
        }
    }

    /** An iterator that is called from one place is inlined, and its closure is then never made. */
    private static boolean callsIterator(Stmt loop) {
        return loop instanceof Stmt.ForIn each
                && ipairsArguments(each) == null
                && each.source() instanceof Expr.Multiple;
    }
}

package ual.frontend.lower;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.frontend.tree.Dialect;
import ual.frontend.tree.Expr;
import ual.frontend.tree.StackWord;
import ual.frontend.tree.Stmt;
import ual.frontend.tree.Values;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;

/** Lowers statements. Those that control cannot reach are left out. */
final class Statements {
    /** Where {@code break}, {@code continue} and {@code fallthrough} go. */
    private record Exits(
            @Nullable Block out,
            @Nullable Block nextRound,
            @Nullable Block nextCase) {}

    private final Frame frame;
    private final Code code;
    private final Loops loops;
    private Exits exits = new Exits(null, null, null);

    Statements(Frame frame) {
        this.frame = frame;
        this.code = frame.code();
        this.loops = new Loops(frame);
    }

    void block(List<Stmt> body) {
        for (Stmt statement : body) {
            if (!code.isReachable()) {
                return;
            }
            code.at(statement.at());
            statement(statement);
        }
    }

    /** Lowers a loop's body, and goes on to {@code nextRound}. */
    void loopBody(List<Stmt> body, Block nextRound, Block out) {
        within(new Exits(out, nextRound, exits.nextCase), body);
        code.jump(nextRound);
    }

    private void within(Exits inner, List<Stmt> body) {
        Exits outer = exits;
        exits = inner;
        block(body);
        exits = outer;
    }

    private void statement(Stmt statement) {
        if (statement instanceof Stmt.Declare declare) {
            int count = declare.locals().size();
            nameBlock(declare.values(), declare.locals().get(0).name());
            List<Operand> values = frame.calls().values(declare.values(), count).first(code, count);
            for (int i = 0; i < count; i++) {
                frame.declare(declare.locals().get(i), values.get(i));
            }
        } else if (statement instanceof Stmt.Assign assign) {
            assign(assign);
        } else if (statement instanceof Stmt.Evaluate evaluate) {
            if (evaluate.expression() instanceof Expr.Multiple call) {
                frame.calls().multiple(call, 0);
            } else {
                frame.expressions().value(evaluate.expression());
            }
        } else if (statement instanceof Stmt.PrintItem print) {
            code.runtime("line.Print", code.asInteger(frame.expressions().value(print.value())));
        } else if (statement instanceof Stmt.PushResults push) {
            pushResults(push);
        } else if (statement instanceof Stmt.If choice) {
            choose(choice);
        } else if (statement instanceof Stmt.While loop) {
            loops.lower(loop);
        } else if (statement instanceof Stmt.ForRange loop) {
            loops.lower(loop);
        } else if (statement instanceof Stmt.ForIn loop) {
            loops.lower(loop);
        } else if (statement instanceof Stmt.Switch choice) {
            choose(choice);
        } else if (statement instanceof Stmt.Return exit) {
            Shape shape = frame.results();
            boolean isRaw = code.dialect() == Dialect.RAW;
            ValueList values =
                    frame.calls().values(exit.values(), isRaw || !shape.isCounted() ? shape.width() : Calls.ALL);
            code.at(exit.at());
            frame.leave(values);
        } else {
            jump(statement);
        }
    }

    private void nameBlock(Values values, String variable) {
        if (!values.fixed().isEmpty() && values.fixed().get(0) instanceof Expr.Buffer buffer) {
            frame.expressions().block(buffer, variable);
        }
    }

    private void jump(Stmt jump) {
        Block target = exits.nextCase;
        if (jump instanceof Stmt.Break) {
            target = exits.out;
        } else if (jump instanceof Stmt.Continue) {
            target = exits.nextRound;
        }
        if (target == null) {
            throw new IllegalStateException(jump.at() + ": a jump with nowhere to go");
        }
        code.jump(target);
    }

    private void assign(Stmt.Assign assign) {
        List<Operand> places = new ArrayList<>();
        for (Expr.Target target : assign.targets()) {
            if (target instanceof Expr.Index index) {
                places.add(frame.expressions().value(index.container()));
                places.add(frame.expressions().value(index.key()));
            }
        }
        if (assign.targets().get(0) instanceof Expr.GlobalVariable variable) {
            nameBlock(assign.values(), variable.global().toString());
        }
        int count = assign.targets().size();
        List<Operand> values = frame.calls().values(assign.values(), count).first(code, count);
        int place = 0;
        for (int i = 0; i < count; i++) {
            Expr.Target target = assign.targets().get(i);
            code.at(target.at());
            if (target instanceof Expr.LocalVariable variable) {
                frame.write(variable.local(), values.get(i));
            } else if (target instanceof Expr.GlobalVariable variable) {
                frame.write(variable.global(), values.get(i));
            } else {
                code.emit(Op.SET, places.get(place), places.get(place + 1), values.get(i), code.location());
                place += 2;
            }
        }
    }

    private void pushResults(Stmt.PushResults push) {
        Operand stack = frame.expressions().value(push.stack());
        ValueList results = push.call() instanceof Expr.MethodCall call
                ? frame.calls().method(call, Calls.ALL, ValueList.EMPTY)
                : frame.calls().multiple(push.call(), Calls.ALL);
        code.at(push.at());
        code.expect(stack, Kinds.of(Kind.STACK));
        new Words(frame, stack).apply(StackWord.PUSH, results, true);
    }

    private void choose(Stmt.If choice) {
        Block join = code.newBlock();
        for (Stmt.Branch branch : choice.branches()) {
            Block yes = code.newBlock();
            Block no = code.newBlock();
            code.at(branch.at());
            frame.expressions().branch(branch.condition(), yes, no);
            code.enter(yes);
            block(branch.body());
            code.jump(join);
            if (!code.enter(no)) {
                break;
            }
        }
        block(choice.otherwise());
        code.jump(join);
        code.enter(join);
    }

    /** Each run of constant integer labels is one switch instruction; any other label is a comparison. */
    private void choose(Stmt.Switch choice) {
        Operand subject = frame.expressions().value(choice.subject());
        Block out = code.newBlock();
        List<Block> bodies = new ArrayList<>();
        Map<Integer, Block> run = new LinkedHashMap<>();
        for (Stmt.Case arm : choice.cases()) {
            Block body = code.newBlock();
            bodies.add(body);
            for (Expr label : arm.labels()) {
                if (isConstant(label) && frame.expressions().value(label) instanceof Constant.Int key) {
                    run.putIfAbsent(key.value(), body);
                } else {
                    dispatch(subject, run);
                    Block next = code.newBlock();
                    code.branch(code.equality(true, subject, frame.expressions().value(label)), body, next);
                    code.enter(next);
                }
            }
        }
        dispatch(subject, run);
        Block otherwise = code.newBlock();
        bodies.add(otherwise);
        code.jump(otherwise);
        for (int i = 0; i < choice.cases().size(); i++) {
            code.enter(bodies.get(i));
            within(
                    new Exits(out, exits.nextRound, bodies.get(i + 1)),
                    choice.cases().get(i).body());
            code.jump(out);
        }
        code.enter(otherwise);
        if (choice.otherwise() != null) {
            within(new Exits(out, exits.nextRound, null), choice.otherwise());
        }
        code.jump(out);
        code.enter(out);
    }

    /** Whether lowering it gives an integer constant and no instruction. */
    private boolean isConstant(Expr label) {
        if (label instanceof Expr.GlobalVariable variable) {
            return frame.linker().constant(variable.global()) instanceof Constant.Int;
        }
        if (label instanceof Expr.LocalVariable variable) {
            return !variable.local().reassigned() && frame.capture(variable.local()) instanceof Constant.Int;
        }
        return label instanceof Expr.Int;
    }

    /** Goes to the target of the subject's key, or goes on; and empties the run. */
    private void dispatch(Operand subject, Map<Integer, Block> run) {
        if (run.isEmpty()) {
            return;
        }
        Block isInteger = code.newBlock();
        Block next = code.newBlock();
        code.branch(code.is(subject, Kinds.INTEGER), isInteger, next);
        code.enter(isInteger);
        List<Block> targets = new ArrayList<>(run.values());
        targets.add(next);
        code.dispatch(code.asInteger(subject), List.copyOf(run.keySet()), targets);
        code.enter(next);
        run.clear();
    }
}

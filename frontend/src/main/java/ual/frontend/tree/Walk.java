package ual.frontend.tree;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Visits every statement and expression of a body, each before its children. It does not enter other functions. */
public class Walk {
    private final Consumer<Stmt> onStatement;
    private final Consumer<Expr> onExpression;

    public Walk(Consumer<Stmt> onStatement, Consumer<Expr> onExpression) {
        this.onStatement = onStatement;
        this.onExpression = onExpression;
    }

    /** For a subclass, which acts by overriding and so can skip children. */
    protected Walk() {
        this(statement -> {}, expression -> {});
    }

    public void block(@Nullable List<Stmt> statements) {
        if (statements != null) {
            statements.forEach(this::statement);
        }
    }

    protected void statement(Stmt statement) {
        onStatement.accept(statement);
        if (statement instanceof Stmt.Declare declare) {
            values(declare.values());
        } else if (statement instanceof Stmt.Assign assign) {
            all(assign.targets());
            values(assign.values());
        } else if (statement instanceof Stmt.Evaluate evaluate) {
            expression(evaluate.expression());
        } else if (statement instanceof Stmt.PrintItem print) {
            expression(print.value());
        } else if (statement instanceof Stmt.PushResults push) {
            all(List.of(push.stack(), push.call()));
        } else if (statement instanceof Stmt.If choice) {
            for (Stmt.Branch branch : choice.branches()) {
                expression(branch.condition());
                block(branch.body());
            }
            block(choice.otherwise());
        } else if (statement instanceof Stmt.While loop) {
            block(loop.prelude());
            expression(loop.condition());
            block(loop.body());
        } else if (statement instanceof Stmt.ForRange loop) {
            all(List.of(loop.first(), loop.last(), loop.step()));
            block(loop.body());
        } else if (statement instanceof Stmt.ForIn loop) {
            expression(loop.source());
            block(loop.body());
        } else if (statement instanceof Stmt.Switch choice) {
            expression(choice.subject());
            for (Stmt.Case option : choice.cases()) {
                all(option.labels());
                block(option.body());
            }
            block(choice.otherwise());
        } else if (statement instanceof Stmt.Return exit) {
            values(exit.values());
        }
    }

    public void expression(@Nullable Expr expression) {
        if (expression == null) {
            return;
        }
        onExpression.accept(expression);
        if (expression instanceof Expr.Unary unary) {
            expression(unary.operand());
        } else if (expression instanceof Expr.Chain chain) {
            expression(chain.first());
            chain.links().forEach(link -> expression(link.operand()));
        } else if (expression instanceof Expr.And and) {
            all(and.operands());
        } else if (expression instanceof Expr.Or or) {
            all(or.operands());
        } else if (expression instanceof Expr.Index index) {
            expression(index.container());
            expression(index.key());
        } else if (expression instanceof Expr.NewArray array) {
            values(array.elements());
        } else if (expression instanceof Expr.NewTable table) {
            table.fields().forEach(field -> all(List.of(field.key(), field.value())));
            expression(table.rest());
        } else if (expression instanceof Expr.Call call) {
            expression(call.callee());
            values(call.arguments());
        } else if (expression instanceof Expr.MethodCall call) {
            expression(call.receiver());
            values(call.arguments());
        } else if (expression instanceof Expr.Word word) {
            expression(word.stack());
            values(word.arguments());
        } else if (expression instanceof Expr.Consider consider) {
            expression(consider.subject());
            handler(consider.ifOk());
            handler(consider.ifErr());
        }
    }

    private void handler(Expr.@Nullable Handler handler) {
        if (handler != null) {
            block(handler.body());
            expression(handler.result());
        }
    }

    protected final void values(Values values) {
        all(values.fixed());
        expression(values.rest());
    }

    private void all(List<? extends Expr> expressions) {
        expressions.forEach(this::expression);
    }
}

package ual.frontend.lower;

import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Stmt;
import ual.frontend.tree.Values;

/** Visits every statement and expression of one function, but not the bodies of the functions inside it. */
abstract class TreeWalk {
    void statements(List<Stmt> body) {
        body.forEach(this::statement);
    }

    void statement(Stmt statement) {
        if (statement instanceof Stmt.Declare declare) {
            values(declare.values());
        } else if (statement instanceof Stmt.Assign assign) {
            assign.targets().forEach(this::expression);
            values(assign.values());
        } else if (statement instanceof Stmt.Evaluate evaluate) {
            expression(evaluate.expression());
        } else if (statement instanceof Stmt.PushResults push) {
            expression(push.stack());
            expression(push.call());
        } else if (statement instanceof Stmt.If choice) {
            for (Stmt.Branch branch : choice.branches()) {
                expression(branch.condition());
                statements(branch.body());
            }
            statements(choice.otherwise());
        } else if (statement instanceof Stmt.While loop) {
            statements(loop.prelude());
            expression(loop.condition());
            statements(loop.body());
        } else if (statement instanceof Stmt.ForRange loop) {
            List.of(loop.first(), loop.last(), loop.step()).forEach(this::expression);
            statements(loop.body());
        } else if (statement instanceof Stmt.ForIn loop) {
            expression(loop.source());
            statements(loop.body());
        } else if (statement instanceof Stmt.Switch choice) {
            expression(choice.subject());
            for (Stmt.Case arm : choice.cases()) {
                arm.labels().forEach(this::expression);
                statements(arm.body());
            }
            if (choice.otherwise() != null) {
                statements(choice.otherwise());
            }
        } else if (statement instanceof Stmt.Return exit) {
            values(exit.values());
        }
    }

    final void values(Values values) {
        values.fixed().forEach(this::expression);
        if (values.rest() != null) {
            expression(values.rest());
        }
    }

    void expression(Expr expression) {
        if (expression instanceof Expr.Unary unary) {
            expression(unary.operand());
        } else if (expression instanceof Expr.Chain chain) {
            expression(chain.first());
            chain.links().forEach(link -> expression(link.operand()));
        } else if (expression instanceof Expr.And all) {
            all.operands().forEach(this::expression);
        } else if (expression instanceof Expr.Or any) {
            any.operands().forEach(this::expression);
        } else if (expression instanceof Expr.Index index) {
            expression(index.container());
            expression(index.key());
        } else if (expression instanceof Expr.NewArray array) {
            values(array.elements());
        } else if (expression instanceof Expr.NewTable table) {
            for (Expr.Field field : table.fields()) {
                expression(field.key());
                expression(field.value());
            }
            values(new Values(List.of(), table.rest()));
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
            statements(handler.body());
            expression(handler.result());
        }
    }
}

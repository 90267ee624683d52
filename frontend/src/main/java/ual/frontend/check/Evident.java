package ual.frontend.check;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.frontend.resolve.FixedValues;
import ual.frontend.tree.BinaryOp;
import ual.frontend.tree.Contract;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.Global;
import ual.frontend.tree.Kind;
import ual.frontend.tree.Local;
import ual.frontend.tree.Stmt;
import ual.frontend.tree.Walk;

/**
 * What is plain to see about an expression's value. A constant that the program tests somewhere, as in {@code if N > 0},
 * is taken to be a setting that guards its own uses, and nothing is claimed about it.
 */
final class Evident {
    private final FixedValues fixed;
    private final Set<Local> testedLocals = new HashSet<>();
    private final Set<Global> testedGlobals = new HashSet<>();

    Evident(List<Function> functions, FixedValues fixed) {
        this.fixed = fixed;
        Walk conditions = new Walk(statement -> {}, this::markTested);
        Walk bodies = new Walk(
                statement -> {
                    if (statement instanceof Stmt.If choice) {
                        choice.branches().forEach(branch -> conditions.expression(branch.condition()));
                    } else if (statement instanceof Stmt.While loop) {
                        conditions.expression(loop.condition());
                    }
                },
                expression -> {
                    if (expression instanceof Expr.And and) {
                        conditions.expression(and.operands().get(0));
                    } else if (expression instanceof Expr.Or or) {
                        conditions.expression(or.operands().get(0));
                    }
                });
        functions.forEach(function -> bodies.block(function.body()));
    }

    private void markTested(Expr expression) {
        if (expression instanceof Expr.LocalVariable variable) {
            testedLocals.add(variable.local());
        } else if (expression instanceof Expr.GlobalVariable variable) {
            testedGlobals.add(variable.global());
        }
    }

    Expr value(Expr expression) {
        Expr value = fixed.simplify(expression);
        boolean tested = (expression instanceof Expr.LocalVariable local && testedLocals.contains(local.local()))
                || (expression instanceof Expr.GlobalVariable global && testedGlobals.contains(global.global()));
        return tested && (value instanceof Expr.Int || value instanceof Expr.Nil) ? expression : value;
    }

    @Nullable
    Integer constant(Expr expression) {
        return value(expression) instanceof Expr.Int literal ? literal.value() : null;
    }

    @Nullable
    Kind kind(Expr expression) {
        Expr value = value(expression);
        Kind made = given(expression).onlyKind();
        if (made != null) {
            return made;
        } else if (value instanceof Expr.Int || value instanceof Expr.Unary || value instanceof Expr.Buffer) {
            return Kind.NUMBER;
        } else if (value instanceof Expr.Chain chain) {
            return chain.links().get(0).op() == BinaryOp.CONCAT ? Kind.STRING : Kind.NUMBER;
        } else if (value instanceof Expr.Str) {
            return Kind.STRING;
        } else if (value instanceof Expr.Nil) {
            return Kind.NIL;
        } else if (value instanceof Expr.NewArray) {
            return Kind.ARRAY;
        } else if (value instanceof Expr.NewTable) {
            return Kind.TABLE;
        } else if (value instanceof Expr.SharedStack) {
            return Kind.STACK;
        }
        return value instanceof Expr.FunctionValue || value instanceof Expr.Library ? Kind.FUNCTION : null;
    }

    /** The length of an array or a string. */
    @Nullable
    Integer length(Expr expression) {
        return fixed.length(expression);
    }

    /** What the first result may be, if the expression calls a function of the library. */
    Contract.Terms given(Expr expression) {
        return value(expression) instanceof Expr.Call call && call.callee() instanceof Expr.Library library
                ? firstResult(library.function())
                : Contract.Terms.ANY;
    }

    static Contract.Terms firstResult(@Nullable Function function) {
        List<Contract.Terms> results =
                function == null ? null : function.contract().results();
        return results == null || results.isEmpty() ? Contract.Terms.ANY : results.get(0);
    }

    static String describe(Kind kind) {
        return switch (kind) {
            case NUMBER -> "an integer";
            case NIL -> "nil";
            case ARRAY -> "an array";
            default -> "a " + kind.typeName();
        };
    }
}

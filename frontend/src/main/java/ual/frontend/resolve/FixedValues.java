package ual.frontend.resolve;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.frontend.tree.BinaryOp;
import ual.frontend.tree.Builtin;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Global;
import ual.frontend.tree.Local;
import ual.frontend.tree.UnaryOp;

/** What the variables hold that are given a value once and never again. */
public final class FixedValues {
    private final Map<Local, Expr> locals = new HashMap<>();
    private final Map<Global, Expr> globals = new HashMap<>();
    private final IdentityHashMap<Expr, Integer> newArrayLengths = new IdentityHashMap<>();

    void fix(Local local, Expr value) {
        locals.put(local, settle(value));
    }

    void fix(Global global, Expr value) {
        globals.put(global, settle(value));
    }

    /** Gives an action that forgets what is learnt about globals from now on. */
    public Runnable checkpoint() {
        Map<Global, Expr> saved = new HashMap<>(globals);
        return () -> {
            globals.clear();
            globals.putAll(saved);
        };
    }

    private Expr settle(Expr value) {
        if (value instanceof Expr.Call call
                && call.isOf(Builtin.NEW_ARRAY)
                && !call.arguments().fixed().isEmpty()
                && simplify(call.arguments().fixed().get(0)) instanceof Expr.Int length) {
            newArrayLengths.put(call, length.value());
        }
        return simplify(value);
    }

    /** An integer literal if the expression is constant; else what a fixed variable was given; else the expression. */
    public Expr simplify(Expr expression) {
        if (expression instanceof Expr.LocalVariable variable) {
            return locals.getOrDefault(variable.local(), expression);
        }
        if (expression instanceof Expr.GlobalVariable variable) {
            return globals.getOrDefault(variable.global(), expression);
        }
        Integer folded = null;
        if (expression instanceof Expr.Unary unary) {
            folded = fold(unary);
        } else if (expression instanceof Expr.Chain chain) {
            folded = fold(chain);
        }
        return folded == null ? expression : new Expr.Int(folded, expression.at());
    }

    /** The integer that the expression always gives, if that is plain to see. */
    public @Nullable Integer constant(Expr expression) {
        return simplify(expression) instanceof Expr.Int literal ? literal.value() : null;
    }

    /** The length of an array or a string, if that is plain to see. */
    public @Nullable Integer length(Expr expression) {
        return lengthOf(simplify(expression));
    }

    private @Nullable Integer lengthOf(Expr value) {
        if (value instanceof Expr.Str string) {
            return string.bytes().length();
        }
        if (value instanceof Expr.NewArray array && array.elements().rest() == null) {
            return array.elements().fixed().size();
        }
        return newArrayLengths.get(value);
    }

    private @Nullable Integer fold(Expr.Unary unary) {
        Expr operand = simplify(unary.operand());
        if (!(operand instanceof Expr.Int literal)) {
            return unary.op() == UnaryOp.LENGTH ? lengthOf(operand) : null;
        }
        return switch (unary.op()) {
            case NEGATE -> -literal.value();
            case COMPLEMENT -> ~literal.value();
            case NOT -> literal.value() == 0 ? 1 : 0;
            case LENGTH -> null;
        };
    }

    private @Nullable Integer fold(Expr.Chain chain) {
        Integer value = constant(chain.first());
        for (Expr.Link link : chain.links()) {
            Integer operand = value == null ? null : constant(link.operand());
            if (value == null
                    || operand == null
                    || link.op() == BinaryOp.CONCAT
                    || (link.op().divides() && operand == 0)) {
                return null;
            }
            value = link.op().apply(value, operand);
        }
        return value;
    }
}

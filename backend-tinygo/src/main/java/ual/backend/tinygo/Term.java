package ual.backend.tinygo;

import ual.backend.tinygo.syntax.Expr;
import ual.backend.tinygo.syntax.GoType;

/** An expression and its type. */
record Term(Expr expression, GoType type) {
    static final Term NIL = new Term(new Expr.Atom("nil"), GoType.VALUE);

    static Term of(int constant) {
        return new Term(new Expr.Numeral(constant), GoType.INT);
    }

    /** The same value in another type, which must be able to hold it if this code ever runs. */
    Expr as(GoType wanted) {
        if (wanted == type) {
            return expression;
        }
        if (wanted == GoType.BOOL) {
            return truth();
        }
        if (wanted == GoType.BYTE) {
            return expression instanceof Expr.Numeral known
                    ? new Expr.Numeral(known.value() & 0xFF)
                    : Expr.call("byte", as(GoType.INT));
        }
        if (type == GoType.BOOL || type == GoType.BYTE) {
            return new Term(Expr.call(type == GoType.BOOL ? "flag" : "int32", expression), GoType.INT).as(wanted);
        }
        if (wanted == GoType.VALUE) {
            return new Expr.Widened(expression instanceof Expr.Numeral ? Expr.call("int32", expression) : expression);
        }
        if (expression instanceof Expr.Numeral || equals(NIL)) {
            return wanted == GoType.INT
                    ? new Expr.Numeral(0)
                    : Expr.call("(" + wanted.spelling() + ")", new Expr.Atom(wanted.zero()));
        }
        return new Expr.Select(
                type == GoType.VALUE ? expression : Expr.call("any", expression), "(" + wanted.spelling() + ")");
    }

    private Expr truth() {
        return type == GoType.INT || type == GoType.BYTE
                ? new Expr.Binary(expression, "!=", new Expr.Numeral(0))
                : Expr.call("isTrue", expression);
    }
}

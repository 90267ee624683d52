package ual.backend.tinygo.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PrinterTest {
    private static final Expr A = new Expr.Atom("a");
    private static final Expr B = new Expr.Atom("b");

    private static Expr of(Expr left, String operator, Expr right) {
        return new Expr.Binary(left, operator, right);
    }

    /** Among several arguments, where operators have no spaces. */
    private static String cramped(Expr expression) {
        return Printer.expression(Expr.call("f", A, expression)).replaceAll("^f\\(a, |\\)$", "");
    }

    @Test
    void parenthesesFollowGosPrecedence() {
        assertThat(Printer.expression(of(of(A, "+", B), "<<", B))).isEqualTo("(a + b) << b");
        assertThat(Printer.expression(of(A, "+", of(A, "&", B)))).isEqualTo("a + a&b");
        assertThat(Printer.expression(of(A, "-", of(A, "|", B)))).isEqualTo("a - (a | b)");
        assertThat(Printer.expression(new Expr.Unary("-", new Expr.Unary("-", A))))
                .isEqualTo("-(-a)");
    }

    @Test
    void twoOperatorsNeverReadAsOne() {
        assertThat(cramped(of(A, "-", B))).isEqualTo("a-b");
        assertThat(cramped(of(A, "-", new Expr.Unary("-", B)))).isEqualTo("a - -b");
        assertThat(cramped(of(A, "-", of(new Expr.Numeral(-7), "/", B)))).isEqualTo("a- -7/b");
        assertThat(cramped(of(A, "&", new Expr.Unary("^", B)))).isEqualTo("a & ^b");
        assertThat(cramped(of(A, "<", new Expr.Numeral(-1)))).isEqualTo("a < -1");
    }

    @Test
    void aNegationGoesInwards() {
        assertThat(Printer.expression(of(of(A, "<", B), "&&", Expr.call("f")).negated()))
                .isEqualTo("a >= b || !f()");
    }

    @Test
    void anyBytesStayInsideTheirLiteral() {
        assertThat(Printer.expression(Expr.quote("\"\\\n\0\u007F\u00FF`a")))
                .isEqualTo("\"\\\"\\\\\\n\\x00\\x7f\\xff`a\"");
    }
}

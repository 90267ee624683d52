package ual.backend.tinygo.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** An expression. The printer supplies the parentheses. */
public sealed interface Expr {
    default List<Expr> children() {
        return List.of();
    }

    /** A literal, or a name that is not a local's. */
    record Atom(String text) implements Expr {}

    /** An integer constant, which has no type of its own. */
    record Numeral(long value) implements Expr {}

    record Local(String name, GoType type) implements Expr {}

    record Unary(String operator, Expr operand) implements Expr {
        @Override
        public List<Expr> children() {
            return List.of(operand);
        }
    }

    record Binary(Expr left, String operator, Expr right) implements Expr {
        private static final Map<String, String> OPPOSITES =
                Map.of("==", "!=", "!=", "==", "<", ">=", ">=", "<", ">", "<=", "<=", ">");

        @Override
        public List<Expr> children() {
            return List.of(left, right);
        }

        int precedence() {
            return switch (operator) {
                case "||" -> 1;
                case "&&" -> 2;
                case "+", "-", "|", "^" -> 4;
                default -> OPPOSITES.containsKey(operator) ? 3 : 5;
            };
        }
    }

    /** Also a conversion. */
    record Call(String function, List<Expr> arguments) implements Expr {
        @Override
        public List<Expr> children() {
            return arguments;
        }
    }

    record Index(Expr container, Expr index) implements Expr {
        @Override
        public List<Expr> children() {
            return List.of(container, index);
        }
    }

    /** A field, or with a member such as {@code (int32)} a type assertion. */
    record Select(Expr subject, String member) implements Expr {
        @Override
        public List<Expr> children() {
            return List.of(subject);
        }
    }

    /** A value of some other type, which Go makes an {@code any} unasked. */
    record Widened(Expr value) implements Expr {
        @Override
        public List<Expr> children() {
            return List.of(value);
        }
    }

    record Slice(GoType type, List<Expr> elements) implements Expr {
        @Override
        public List<Expr> children() {
            return elements;
        }
    }

    static Expr call(String function, Expr... arguments) {
        return new Call(function, List.of(arguments));
    }

    /** A string literal of any bytes, given as one char each. */
    static Expr quote(String bytes) {
        StringBuilder text = new StringBuilder("\"");
        for (int i = 0; i < bytes.length(); i++) {
            char c = bytes.charAt(i);
            int escape = "\n\r\t\"\\".indexOf(c);
            if (escape >= 0) {
                text.append('\\').append("nrt\"\\".charAt(escape));
            } else {
                text.append(c < ' ' || c > '~' ? String.format(Locale.ROOT, "\\x%02x", (int) c) : String.valueOf(c));
            }
        }
        return new Atom(text.append('"').toString());
    }

    default Expr negated() {
        if (this instanceof Unary not && not.operator.equals("!")) {
            return not.operand;
        }
        if (this instanceof Binary binary) {
            String opposite = Binary.OPPOSITES.get(binary.operator);
            return opposite != null
                    ? new Binary(binary.left, opposite, binary.right)
                    : new Binary(
                            binary.left.negated(), binary.operator.equals("&&") ? "||" : "&&", binary.right.negated());
        }
        return new Unary("!", this);
    }

    /** Each mention of a local, from left to right. */
    default List<Local> locals() {
        List<Local> found = new ArrayList<>();
        if (this instanceof Local local) {
            found.add(local);
        }
        children().forEach(child -> found.addAll(child.locals()));
        return found;
    }
}

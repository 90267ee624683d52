package ual.backend.tinygo.syntax;

import java.util.List;
import java.util.StringJoiner;

/**
 * Prints statements just as {@code gofmt} would.
 *
 * <p>The one hard part is the spaces round operators. They depend on a depth, which is 1 for a whole expression and grows
 * inside indexes, lists of arguments and other operators. Past depth 1 arithmetic has no spaces; at depth 1 it has, except
 * round the tighter operators of an expression that mixes sums with products.
 */
public final class Printer {
    private static final int SUM = 4;
    private static final int PRODUCT = 5;
    private static final int PRIMARY = 7;
    private static final int ELEMENTS_A_LINE = 16;

    private final StringBuilder out = new StringBuilder();
    private int indent;

    private Printer() {}

    /** A function, from its first line without the brace. */
    public static String function(String heading, List<Stmt> body) {
        Printer printer = new Printer();
        printer.line(heading + " {");
        printer.block(body);
        printer.line("}");
        return printer.out.toString();
    }

    public static String expression(Expr expression) {
        return new Printer().print(expression, 0, 1);
    }

    private void line(String text) {
        out.append("\t".repeat(indent)).append(text).append('\n');
    }

    private void block(List<Stmt> body) {
        indent++;
        body.forEach(this::statement);
        indent--;
    }

    private void statement(Stmt statement) {
        if (statement instanceof Stmt.Declare declare) {
            line("var " + declare.local().name() + " " + declare.local().type().spelling());
        } else if (statement instanceof Stmt.Assign assign) {
            line(assignment(assign));
        } else if (statement instanceof Stmt.Run run) {
            line(print(run.call(), 0, 1));
        } else if (statement instanceof Stmt.Return exit) {
            line(("return " + list(exit.values(), 1)).stripTrailing());
        } else if (statement instanceof Stmt.If choice) {
            choice(choice);
        } else if (statement instanceof Stmt.For loop) {
            line("for " + header(loop) + "{");
            block(loop.body());
            line("}");
        } else if (statement instanceof Stmt.Switch choice) {
            line("switch " + print(choice.subject(), 0, 1) + " {");
            for (Stmt.Case arm : choice.cases()) {
                String keys = String.join(
                        ", ", arm.keys().stream().map(String::valueOf).toList());
                line(keys.isEmpty() ? "default:" : "case " + keys + ":");
                block(arm.body());
            }
            line("}");
        } else if (statement instanceof Stmt.Jump jump) {
            line(jump.text());
        } else if (statement instanceof Stmt.Label label) {
            indent--;
            line(label.name() + ":");
            indent++;
        }
    }

    private void choice(Stmt.If first) {
        String lead = "if ";
        Stmt.If choice = first;
        while (true) {
            line(lead + print(choice.condition(), 0, 1) + " {");
            block(choice.then());
            if (choice.otherwise().size() != 1 || !(choice.otherwise().get(0) instanceof Stmt.If next)) {
                break;
            }
            choice = next;
            lead = "} else if ";
        }
        if (!choice.otherwise().isEmpty()) {
            line("} else {");
            block(choice.otherwise());
        }
        line("}");
    }

    private String header(Stmt.For loop) {
        String condition = loop.condition() == null ? "" : print(loop.condition(), 0, 1);
        if (loop.advance() == null) {
            return condition.isEmpty() ? "" : condition + " ";
        }
        return (loop.start() == null ? "" : assignment(loop.start())) + "; " + condition + "; "
                + assignment(loop.advance()) + " ";
    }

    private String assignment(Stmt.Assign assign) {
        Expr.Binary update = assign.update();
        if (update != null) {
            String target = print(update.left(), 0, 1);
            boolean countsOne = update.right().equals(new Expr.Numeral(1)) && "+-".contains(update.operator());
            return countsOne
                    ? target + update.operator().repeat(2)
                    : target + " " + update.operator() + "= " + print(update.right(), 0, 1);
        }
        int depth = assign.targets().size() > 1 && assign.values().size() > 1 ? 2 : 1;
        return list(assign.targets(), depth) + (assign.declares() ? " := " : " = ") + list(assign.values(), depth);
    }

    private String list(List<Expr> expressions, int depth) {
        StringJoiner text = new StringJoiner(", ");
        expressions.forEach(expression -> text.add(print(expression, 0, depth)));
        return text.toString();
    }

    private String print(Expr expression, int leastPrecedence, int depth) {
        if (expression instanceof Expr.Widened widened) {
            return print(widened.value(), leastPrecedence, depth);
        }
        if (precedence(expression) < leastPrecedence) {
            return "(" + print(expression, 0, Math.max(1, depth - 1)) + ")";
        }
        if (expression instanceof Expr.Binary binary) {
            return binary(binary, depth);
        } else if (expression instanceof Expr.Unary unary) {
            return unary.operator() + print(unary.operand(), PRIMARY, depth);
        } else if (expression instanceof Expr.Call call) {
            return call.function() + "("
                    + list(call.arguments(), call.arguments().size() > 1 ? depth + 1 : depth) + ")";
        } else if (expression instanceof Expr.Index index) {
            return print(index.container(), PRIMARY, 1) + "[" + print(index.index(), 0, depth + 1) + "]";
        } else if (expression instanceof Expr.Select select) {
            return print(select.subject(), PRIMARY, depth) + "." + select.member();
        } else if (expression instanceof Expr.Slice slice) {
            return slice.type().spelling() + "{" + elements(slice.elements(), leastPrecedence == 0 && depth == 1) + "}";
        } else if (expression instanceof Expr.Numeral numeral) {
            return numeral(numeral.value());
        }
        return expression instanceof Expr.Local local ? local.name() : ((Expr.Atom) expression).text();
    }

    /** Masks read better in hexadecimal. */
    private static String numeral(long value) {
        boolean isMask = value >= 0xFF && (value & (value + 1)) == 0;
        return isMask ? "0x" + Long.toHexString(value) : Long.toString(value);
    }

    private String elements(List<Expr> elements, boolean mayWrap) {
        if (!mayWrap
                || elements.size() <= ELEMENTS_A_LINE
                || !elements.stream().allMatch(e -> e.children().isEmpty())) {
            return list(elements, 1);
        }
        StringBuilder text = new StringBuilder("\n");
        for (int i = 0; i < elements.size(); i += ELEMENTS_A_LINE) {
            text.append("\t".repeat(indent + 1));
            text.append(list(elements.subList(i, Math.min(i + ELEMENTS_A_LINE, elements.size())), 1));
            text.append(",\n");
        }
        return text + "\t".repeat(indent);
    }

    private static int precedence(Expr expression) {
        if (expression instanceof Expr.Binary binary) {
            return binary.precedence();
        }
        return sign(expression).isEmpty() ? PRIMARY : PRIMARY - 1;
    }

    private static String sign(Expr expression) {
        if (expression instanceof Expr.Unary unary) {
            return unary.operator();
        }
        return expression instanceof Expr.Numeral numeral && numeral.value() < 0 ? "-" : "";
    }

    private String binary(Expr.Binary binary, int depth) {
        int precedence = binary.precedence();
        Mixture mixture = new Mixture();
        mixture.add(binary);
        String space = precedence < mixture.firstWithoutSpaces(depth) ? " " : "";
        String right = print(binary.right(), precedence + 1, depth + 1);
        boolean wouldReadAsDecrement = binary.operator().equals("-") && right.startsWith("-");
        return print(binary.left(), precedence, precedence(binary.left()) == precedence ? depth : depth + 1)
                + space
                + binary.operator()
                + (wouldReadAsDecrement ? " " : space)
                + right;
    }

    /** The operators of an expression, as far as no parentheses hide them. */
    private static final class Mixture {
        private boolean hasSum;
        private boolean hasProduct;

        /** The precedence up to which spaces must stay, lest two operators read as one. */
        private int needsSpaces;

        void add(Expr.Binary binary) {
            int precedence = binary.precedence();
            hasSum |= precedence == SUM;
            hasProduct |= precedence == PRODUCT;
            if (binary.left() instanceof Expr.Binary left && left.precedence() >= precedence) {
                add(left);
            }
            if (binary.right() instanceof Expr.Binary right && right.precedence() > precedence) {
                add(right);
            }
            String sign = sign(binary.right());
            if (!sign.isEmpty() && List.of("&^", "--").contains(binary.operator() + sign)) {
                needsSpaces = Math.max(needsSpaces, precedence);
            }
        }

        int firstWithoutSpaces(int depth) {
            if (needsSpaces > 0) {
                return needsSpaces + 1;
            }
            if (depth > 1) {
                return SUM;
            }
            return hasSum && hasProduct ? PRODUCT : PRODUCT + 1;
        }
    }
}

package ual.frontend.syntax;

import org.jspecify.annotations.Nullable;
import ual.frontend.tree.BinaryOp;

/** The kinds of token. A binary operator has a precedence, from 1 for the loosest. */
enum TokenKind {
    NAME(""),
    NUMBER(""),
    STRING(""),
    /** Text that the lexer has already reported. */
    BAD(""),
    END_OF_FILE(""),

    PACKAGE("package"),
    IMPORT("import"),
    FUNCTION("function"),
    LOCAL("local"),
    RETURN("return"),
    DO("do"),
    END("end"),
    FOR("for"),
    IN("in"),
    IF("if"),
    THEN("then"),
    ELSEIF("elseif"),
    ELSE("else"),
    WHILE("while"),
    BREAK("break"),
    CONTINUE("continue"),
    FALLTHROUGH("fallthrough"),
    IF_TRUE("if_true"),
    END_IF_TRUE("end_if_true"),
    IF_FALSE("if_false"),
    END_IF_FALSE("end_if_false"),
    WHILE_TRUE("while_true"),
    END_WHILE_TRUE("end_while_true"),
    SWITCH_CASE("switch_case"),
    CASE("case"),
    END_SWITCH("end_switch"),
    IF_OK("if_ok"),
    IF_ERR("if_err"),
    TRUE("true"),
    FALSE("false"),
    NIL("nil"),
    NOT("not"),

    OR("or", 1, null),
    AND("and", 2, null),
    EQUAL("==", 3, BinaryOp.EQ),
    NOT_EQUAL("!=", 3, BinaryOp.NE),
    TILDE_EQUAL("~=", 3, BinaryOp.NE),
    LESS("<", 3, BinaryOp.LT),
    GREATER(">", 3, BinaryOp.GT),
    LESS_EQUAL("<=", 3, BinaryOp.LE),
    GREATER_EQUAL(">=", 3, BinaryOp.GE),
    BAR("|", 4, BinaryOp.OR),
    CARET("^", 5, BinaryOp.XOR),
    AMPERSAND("&", 6, BinaryOp.AND),
    SHIFT_LEFT("<<", 7, BinaryOp.SHL),
    SHIFT_RIGHT(">>", 7, BinaryOp.SHR),
    CONCAT("..", 8, BinaryOp.CONCAT),
    PLUS("+", 9, BinaryOp.ADD),
    MINUS("-", 9, BinaryOp.SUB),
    STAR("*", 10, BinaryOp.MUL),
    SLASH("/", 10, BinaryOp.DIV),
    PERCENT("%", 10, BinaryOp.MOD),

    TILDE("~"),
    HASH("#"),
    ASSIGN("="),
    LEFT_PAREN("("),
    RIGHT_PAREN(")"),
    LEFT_BRACKET("["),
    RIGHT_BRACKET("]"),
    LEFT_BRACE("{"),
    RIGHT_BRACE("}"),
    COMMA(","),
    SEMICOLON(";"),
    COLON(":"),
    DOT("."),
    ELLIPSIS("..."),
    AT("@");

    final String spelling;
    final int precedence;
    final @Nullable BinaryOp operator;

    TokenKind(String spelling) {
        this(spelling, 0, null);
    }

    TokenKind(String spelling, int precedence, @Nullable BinaryOp operator) {
        this.spelling = spelling;
        this.precedence = precedence;
        this.operator = operator;
    }

    boolean isKeyword() {
        return !spelling.isEmpty() && Character.isLetter(spelling.charAt(0));
    }

    /** Whether it is a keyword that is also a stack word. */
    boolean isWord() {
        return this == AND || this == OR || this == NOT;
    }

    boolean isClosingWord() {
        return this == END
                || this == END_IF_TRUE
                || this == END_IF_FALSE
                || this == END_WHILE_TRUE
                || this == END_SWITCH;
    }

    /** Whether a closing word is to come for it. A {@code for} or {@code while} is counted at its {@code do}. */
    boolean opensBlock() {
        return switch (this) {
            case FUNCTION, DO, IF, IF_TRUE, IF_FALSE, WHILE_TRUE, SWITCH_CASE -> true;
            default -> false;
        };
    }

    boolean startsExpression() {
        return switch (this) {
            case NAME, NUMBER, STRING, BAD, TRUE, FALSE, NIL, FUNCTION, ELLIPSIS -> true;
            case NOT, MINUS, TILDE, HASH, LEFT_PAREN, LEFT_BRACKET, LEFT_BRACE -> true;
            default -> false;
        };
    }

    String quoted() {
        return "`" + spelling + "`";
    }
}

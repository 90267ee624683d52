package ual.frontend.tree;

/** An operand of a kind that the operator does not take is {@code wrong type}. */
public enum UnaryOp {
    /** Of an integer; wraps. */
    NEGATE("-"),
    /** 1 for 0 and nil, else 0. */
    NOT("not"),
    /** Of an integer. */
    COMPLEMENT("~"),
    /** A string's bytes, an array's elements, a stack's depth, or a table's consecutive keys from 1. */
    LENGTH("#");

    private final String symbol;

    UnaryOp(String symbol) {
        this.symbol = symbol;
    }

    public String symbol() {
        return symbol;
    }
}

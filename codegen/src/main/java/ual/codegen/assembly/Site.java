package ual.codegen.assembly;

/** Where an item stands, and what it can see from there. */
public interface Site {
    int address();

    /** See {@link Item}. */
    int form();

    int addressOf(Symbol symbol);

    /** The identifier in the listing: letters, digits and underscores, and never a register or a mnemonic. */
    String nameOf(Symbol symbol);

    Syntax syntax();

    default int valueOf(Expression expression) {
        Symbol symbol = expression.symbol();
        return expression.offset() + (symbol == null ? 0 : addressOf(symbol));
    }

    /** Such as {@code main_table+2}. */
    default String textOf(Expression expression) {
        Symbol symbol = expression.symbol();
        int offset = expression.offset();
        if (symbol == null) {
            return offset >= -255 && offset <= 255 ? Integer.toString(offset) : syntax().hex(offset);
        }
        return nameOf(symbol) + (offset > 0 ? "+" : "") + (offset == 0 ? "" : Integer.toString(offset));
    }
}

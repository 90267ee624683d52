package ual.interpreter;

/** How a statement ends. */
enum Jump {
    NONE,
    BREAK,
    CONTINUE,
    FALLTHROUGH,
    RETURN;

    /** Carries a handler's jump out of the expression around it, to the block that the statement is in. */
    static final class OutOfHandler extends RuntimeException {
        private static final long serialVersionUID = 1L;

        final Jump jump;

        OutOfHandler(Jump jump) {
            super(null, null, false, false);
            this.jump = jump;
        }
    }
}

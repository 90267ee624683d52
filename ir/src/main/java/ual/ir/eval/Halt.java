package ual.ir.eval;

import ual.ir.Fault;

/** Breaks off the instruction that is being evaluated. */
abstract sealed class Halt extends RuntimeException {
    private static final long serialVersionUID = 1;

    Halt(String message) {
        super(message, null, false, false);
    }

    /** The IR has broken one of its own rules. */
    static final class Problem extends Halt {
        private static final long serialVersionUID = 1;

        Problem(String message) {
            super(message);
        }
    }

    static final class Exit extends Halt {
        private static final long serialVersionUID = 1;

        final int status;

        Exit(int status) {
            super("exit");
            this.status = status;
        }
    }

    /** A fault of the language's. Running out of room has no location. */
    static final class Faulted extends Halt {
        private static final long serialVersionUID = 1;

        final String handler;
        final int location;

        private Faulted(String handler, int location) {
            super(handler);
            this.handler = handler;
            this.location = location;
        }

        static Halt of(Fault fault, int location) {
            return new Faulted(fault.handler(), location);
        }

        static Halt outOfMemory() {
            return new Faulted("fault.OutOfMemory", 0);
        }

        static Halt callStackOverflow() {
            return new Faulted("fault.CallStackOverflow", 0);
        }
    }
}

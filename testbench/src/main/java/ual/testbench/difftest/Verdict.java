package ual.testbench.difftest;

/**
 * How one build compares with the interpreter.
 *
 * @param symptom what stays the same while a failure is shrunk: a few words, or where the compiler threw
 * @param detail for people
 */
public record Verdict(Kind kind, String symptom, String detail) {
    static final Verdict AGREEMENT = new Verdict(Kind.AGREES, "", "");

    public enum Kind {
        AGREES("ok"),
        /** Refused, as the board lacks a function. This and the next two show nothing, and are not agreement. */
        UNAVAILABLE("lacks it"),
        /** Refused for its size. */
        DOES_NOT_FIT("too big"),
        /** One side ran out of heap or call stack, and the two agreed until then. */
        RAN_OUT("no memory"),
        DIFFERS("DIFFERS");

        private final String label;

        Kind(String label) {
            this.label = label;
        }

        public String label() {
            return label;
        }
    }

    public boolean differs() {
        return kind == Kind.DIFFERS;
    }
}

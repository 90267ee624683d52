package ual.interpreter;

import ual.frontend.tree.Program;

/** The reference interpreter. */
public final class Interpreter {
    private Interpreter() {}

    /** Runs the program to its end. A fault's message goes to the console. */
    public static Outcome run(Program program, Environment environment) {
        throw new UnsupportedOperationException();
    }
}

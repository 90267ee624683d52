package ual.interpreter.value;

/** The absence of a value. */
public enum Nil {
    NIL
}

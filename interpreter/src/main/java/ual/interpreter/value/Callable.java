package ual.interpreter.value;

/** A function, as a value. */
public interface Callable extends Holder {
    /** Gives all its results. Neither side changes the other's array. */
    Object[] call(Object[] arguments);
}

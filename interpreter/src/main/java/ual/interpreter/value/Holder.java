package ual.interpreter.value;

import java.util.function.Consumer;

/** Something that keeps values alive. */
public interface Holder {
    /** Gives each value that it holds to the visitor, and returns its own size in bytes. */
    long survey(Consumer<Object> visitor);
}

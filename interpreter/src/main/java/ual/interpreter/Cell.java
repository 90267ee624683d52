package ual.interpreter;

import java.util.function.Consumer;
import ual.interpreter.value.Holder;

/** A variable that closures share. */
final class Cell implements Holder {
    Object value;

    Cell(Object value) {
        this.value = value;
    }

    @Override
    public long survey(Consumer<Object> visitor) {
        visitor.accept(value);
        return 0;
    }
}

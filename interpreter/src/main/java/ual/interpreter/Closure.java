package ual.interpreter;

import java.util.List;
import java.util.function.Consumer;
import ual.frontend.tree.Function;
import ual.interpreter.value.Callable;
import ual.interpreter.value.Heap;

/** A function of the program, with the cells of the variables that it captures. */
final class Closure implements Callable {
    private final Run run;
    private final Function function;
    private final List<Cell> cells;

    Closure(Run run, Function function, List<Cell> cells) {
        this.run = run;
        this.function = function;
        this.cells = cells;
    }

    @Override
    public Object[] call(Object[] arguments) {
        Frame frame = new Frame(run, function.dialect(), function.definition(), cells, arguments);
        run.enter(frame);
        new Executor(frame).block(function.body());
        run.leave();
        return frame.results;
    }

    @Override
    public long survey(Consumer<Object> visitor) {
        cells.forEach(visitor);
        return (long) cells.size() * Heap.VALUE_BYTES;
    }
}

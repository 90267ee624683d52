package ual.interpreter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import ual.frontend.source.Span;
import ual.frontend.tree.Dialect;
import ual.frontend.tree.Function;
import ual.frontend.tree.Local;
import ual.interpreter.value.Fault;
import ual.interpreter.value.Heap;
import ual.interpreter.value.Kinds;

/** The variables of one call. The slot of a captured local holds its {@link Cell}. */
final class Frame {
    final Run run;
    final Dialect dialect;
    final Object[] slots;
    final Object[] varargs;
    Object[] results = {};

    Frame(Run run, Dialect dialect, Function.Definition definition, List<Cell> cells, Object[] arguments) {
        this.run = run;
        this.dialect = dialect;
        this.slots = new Object[definition.slots()];
        int named = Math.min(definition.parameters().size(), arguments.length);
        this.varargs = definition.variadic() ? Arrays.copyOfRange(arguments, named, arguments.length) : results;
        run.heap.chargeArray((long) slots.length + varargs.length);
        for (int i = 0; i < cells.size(); i++) {
            slots[definition.captures().get(i).slot()] = cells.get(i);
        }
        declare(definition.parameters(), arguments);
    }

    void declare(List<Local> locals, Object[] values) {
        for (int i = 0; i < locals.size(); i++) {
            declare(locals.get(i), Kinds.at(values, i));
        }
    }

    void declare(Local local, Object value) {
        slots[local.slot()] = local.captured() ? new Cell(value) : value;
    }

    Object get(Local local) {
        return local.captured() ? ((Cell) slots[local.slot()]).value : slots[local.slot()];
    }

    void set(Local local, Object value) {
        if (local.captured()) {
            ((Cell) slots[local.slot()]).value = value;
        } else {
            slots[local.slot()] = value;
        }
    }

    /** A fault in the library gets its place from the user's call. */
    Fault locate(Fault fault, Span at) {
        return dialect == Dialect.USER ? fault.at(at) : fault;
    }

    Closure close(Function function) {
        if (function.captures().isEmpty()) {
            return run.valueOf(function);
        }
        run.heap.charge((function.captures().size() + 1L) * Heap.OBJECT_BYTES);
        List<Cell> cells = new ArrayList<>();
        for (Local captured : function.captures()) {
            cells.add((Cell) slots[captured.slot()]);
        }
        return new Closure(run, function, cells);
    }
}

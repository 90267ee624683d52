package ual.ir.infer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import ual.ir.Constant;
import ual.ir.Operand;
import ual.ir.Value;

/** A point in the walk of a function's dominator tree: the cell that stands for each value there, and the last step. */
final class Scope {
    /** A refined cell, and the one that it hides. */
    record Binding(Value value, Cell cell, @Nullable Cell hidden) {}

    private final Network network;
    private final Solver solver;
    private final Map<Value, Cell> refined = new HashMap<>();
    private final List<Binding> bindings = new ArrayList<>();
    private Step last = new Step(0);
    private long order;

    Scope(Network network, Solver solver) {
        this.network = network;
        this.solver = solver;
    }

    void beginBlock(Step first, long firstOrder) {
        last = first;
        order = firstOrder;
    }

    /** Starts a run of steps that nothing leads to yet. */
    Step beginRun() {
        last = new Step(++order);
        return last;
    }

    Step append(BooleanSupplier rule) {
        Step previous = last;
        previous.next = beginRun();
        last.rule = rule;
        return last;
    }

    Cell cellOf(Operand operand) {
        if (operand instanceof Constant constant) {
            return Cell.holding(network.sites().factOf(constant));
        }
        Cell cell = refined.get(operand);
        return cell != null ? cell : network.cellOf((Value) operand);
    }

    List<Cell> cellsOf(List<? extends Operand> operands) {
        List<Cell> cells = new ArrayList<>(operands.size());
        for (Operand operand : operands) {
            cells.add(cellOf(operand));
        }
        return cells;
    }

    Fact read(Cell cell) {
        return solver.read(cell);
    }

    /** From here on the operand has only the part of its fact that the rule picks, given the witness's fact. */
    void refine(Operand operand, Operand witness, BinaryOperator<Fact> rule) {
        if (operand instanceof Value value) {
            Cell whole = cellOf(value);
            Cell other = cellOf(witness);
            Cell part = new Cell(false);
            part.copied.add(whole);
            part.witness = other;
            append(() ->
                    solver.isSettled(part) || solver.write(part, rule.apply(solver.read(whole), solver.read(other))));
            bind(value, part);
        }
    }

    void bind(Value value, Cell cell) {
        bindings.add(new Binding(value, cell, refined.put(value, cell)));
    }

    int mark() {
        return bindings.size();
    }

    /** Forgets the refinements since the mark, and gives them. */
    List<Binding> rewind(int mark) {
        List<Binding> undone = List.copyOf(bindings.subList(mark, bindings.size()));
        while (bindings.size() > mark) {
            Binding binding = bindings.remove(bindings.size() - 1);
            if (binding.hidden() == null) {
                refined.remove(binding.value());
            } else {
                refined.put(binding.value(), binding.hidden());
            }
        }
        return undone;
    }
}

package ual.ir.infer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import ual.ir.Constant;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Value;

/**
 * What the code of a function that is called says: which function it is and, if that was read from a field, which tables can
 * have it there. So a method sees only the objects that it belongs to. One step sorts the sites for all the codes.
 */
final class Dispatch {
    private final Solver solver;
    private final ObjectRules objects;
    private final Value function;

    /** The read of a field that gave the function, if one did. */
    private final @Nullable Instruction method;

    /** By the case that a code leads to. */
    private final SortedMap<Integer, Cell> functions = new TreeMap<>();

    private final Map<Integer, Cell> holders = new HashMap<>();

    Dispatch(Solver solver, ObjectRules objects, Value function) {
        this.solver = solver;
        this.objects = objects;
        this.function = function;
        method = methodOf(function);
    }

    static @Nullable Instruction methodOf(Operand function) {
        Instruction read = function instanceof Value value ? value.definition() : null;
        return read != null
                        && read.op() == Op.GET
                        && read.operand(0) instanceof Value
                        && read.operand(1) instanceof Constant.Text
                ? read
                : null;
    }

    /** Null unless the instruction switches on a function's code. */
    static @Nullable Dispatch ofSwitch(Instruction end, Solver solver, ObjectRules objects) {
        Instruction code = end.op() == Op.SWITCH && end.operand(0) instanceof Value value ? value.definition() : null;
        return code != null && code.op() == Op.CODE && code.operand(0) instanceof Value function
                ? new Dispatch(solver, objects, function)
                : null;
    }

    /** Appends the step that goes before the switch. */
    void sortForSwitch(Scope scope, List<Integer> codes) {
        Map<Integer, Integer> cases = new HashMap<>();
        codes.forEach(code -> cases.put(code, cases.size()));
        Cell given = scope.cellOf(function);
        Cell container = method == null ? null : scope.cellOf(method.operand(0));
        scope.append(() -> {
            sort(given, container, code -> cases.getOrDefault(code, codes.size()));
            return true;
        });
    }

    /** From here on the switch's edge of that index has been taken. */
    void enterCase(Scope scope, int index) {
        bind(scope, function, cellOf(functions, index));
        if (method != null) {
            bind(scope, (Value) method.operand(0), cellOf(holders, index));
        }
    }

    private void bind(Scope scope, Value value, Cell cell) {
        scope.append(() -> !solver.read(cell).isEmpty());
        scope.bind(value, cell);
    }

    /** The arguments that an {@link Op#APPLY} gives to the function of each code. */
    SortedMap<Integer, List<Cell>> argumentsOf(Node apply) {
        int receiver = method == null ? -1 : apply.instruction().operands().indexOf(method.operand(0));
        sort(apply.input(0), receiver < 0 ? null : apply.input(receiver), code -> code);
        SortedMap<Integer, List<Cell>> arguments = new TreeMap<>();
        functions.forEach((code, cell) -> {
            List<Cell> cells = new ArrayList<>(apply.inputs());
            cells.set(0, cell);
            if (receiver >= 0) {
                cells.set(receiver, cellOf(holders, code));
            }
            arguments.put(code, cells);
        });
        return arguments;
    }

    private void sort(Cell given, @Nullable Cell container, IntUnaryOperator caseOf) {
        if (!solver.isRising()) {
            return;
        }
        sort(solver.read(given).sitesOf(Kind.FUNCTION), List::of, caseOf, functions);
        if (container != null && method != null) {
            Constant.Text name = (Constant.Text) method.operand(1);
            sort(
                    solver.read(container).sitesOf(Kind.TABLE),
                    table -> objects.fieldOf(table, name).sitesOf(Kind.FUNCTION),
                    caseOf,
                    holders);
        }
    }

    private void sort(
            List<Site> sites,
            java.util.function.Function<Site, List<Site>> functionsOf,
            IntUnaryOperator caseOf,
            Map<Integer, Cell> cells) {
        Map<Integer, List<Site>> sorted = new TreeMap<>();
        for (Site site : sites) {
            for (Site held : functionsOf.apply(site)) {
                sorted.computeIfAbsent(caseOf.applyAsInt(held.code), index -> new ArrayList<>())
                        .add(site);
            }
        }
        sorted.forEach((index, found) ->
                solver.write(cellOf(cells, index), new Fact(false, Range.NONE, SiteSet.ofAll(found))));
    }

    private static Cell cellOf(Map<Integer, Cell> cells, int index) {
        return cells.computeIfAbsent(index, key -> new Cell(false));
    }
}

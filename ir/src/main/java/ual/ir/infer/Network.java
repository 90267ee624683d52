package ual.ir.infer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Program;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;

/** The cells and steps of a program. A function gets its own when it is first called. */
final class Network {
    /** A function seen from outside; {@code returns} stays empty if it never does. */
    record Signature(Step start, List<Cell> parameters, List<Cell> results, Cell returns) {}

    /** An edge, with its arguments as refined on it. */
    record Crossing(Step step, List<Cell> arguments) {}

    /** A global: what is assigned to it, and that with its initial value where some read may see it. */
    record Storage(Cell assigned, Cell seen) {}

    private final Program program;
    private final Solver solver = new Solver();
    private final Sites sites;
    private final ObjectRules objects;
    private final Rules rules;
    private final Initialisation initialisation;
    private final Map<Value, Cell> cells = new HashMap<>();
    private final Map<Instruction, Node> nodes = new HashMap<>();
    private final Map<Edge, Crossing> crossings = new HashMap<>();
    private final Map<Function, Signature> signatures = new HashMap<>();
    private final Map<Global, Storage> globals = new HashMap<>();
    private final List<Cell> sums = new ArrayList<>();

    Network(Program program, Machine machine) {
        this.program = program;
        sites = new Sites(machine);
        objects = new ObjectRules(solver, sites);
        initialisation = new Initialisation(program);
        rules = new Rules(program, this, solver, initialisation);
    }

    void solve() {
        program.roots().forEach(root -> solver.reach(enter(root).start()));
        solver.solve(() -> new Totals(solver, new Executions(program, this, solver)).bound(sums));
    }

    FlowGraph graphOf(Function function) {
        return initialisation.graphOf(function);
    }

    Signature enter(Function function) {
        Signature signature = signatures.get(function);
        if (signature == null) {
            Step start = new Wiring(this, solver, function, graphOf(function), signatures.size()).run();
            List<Cell> results = new ArrayList<>();
            for (Type type : function.resultTypes()) {
                results.add(junction(type));
            }
            signature = new Signature(start, cellsOf(function.parameters()), results, new Cell(false));
            signatures.put(function, signature);
        }
        return signature;
    }

    private static Cell junction(Type type) {
        Cell cell = Cell.junction();
        cell.isInteger = type != Type.ANY;
        return cell;
    }

    /** Lets each source flow to its target, once all of them hold something that the target takes. */
    boolean pass(List<Cell> sources, List<Cell> targets) {
        for (int i = 0; i < sources.size(); i++) {
            Fact fact = sources.get(i).fact;
            if (targets.get(i).isInteger ? fact.range().isEmpty() : fact.isEmpty()) {
                solver.read(sources.get(i));
                return false;
            }
        }
        for (int i = 0; i < sources.size(); i++) {
            solver.flow(sources.get(i), targets.get(i));
        }
        return true;
    }

    Storage storageOf(Global global) {
        return globals.computeIfAbsent(global, unused -> {
            Storage storage = new Storage(junction(global.type()), new Cell(false));
            solver.flow(storage.assigned(), storage.seen());
            return storage;
        });
    }

    /** What a global must be able to hold. */
    Fact factOf(Global global) {
        Storage storage = globals.get(global);
        return storage == null ? Fact.NONE : storage.seen().fact;
    }

    Sites sites() {
        return sites;
    }

    ObjectRules objects() {
        return objects;
    }

    Rules rules() {
        return rules;
    }

    void define(Value value, Cell cell) {
        cells.put(value, cell);
    }

    void add(Node node) {
        nodes.put(node.instruction(), node);
        if (node.instruction().op() == Op.ADD || node.instruction().op() == Op.SUB) {
            node.output().sum = node;
            sums.add(node.output());
        }
    }

    void add(Edge edge, Crossing crossing) {
        crossings.put(edge, crossing);
    }

    Cell cellOf(Value value) {
        return Objects.requireNonNull(cells.get(value), "a value is used where its definition does not dominate");
    }

    List<Cell> cellsOf(List<Value> values) {
        List<Cell> found = new ArrayList<>(values.size());
        for (Value value : values) {
            found.add(cellOf(value));
        }
        return found;
    }

    Fact factOf(Value value) {
        Cell cell = cells.get(value);
        return cell == null ? Fact.NONE : cell.fact;
    }

    /** The integers that an instruction is given as one of its operands. */
    Range rangeAt(Instruction instruction, int index) {
        return Objects.requireNonNull(nodes.get(instruction)).input(index).fact.range();
    }

    @Nullable
    Node nodeOf(Instruction instruction) {
        return nodes.get(instruction);
    }

    @Nullable
    Crossing crossingOf(Edge edge) {
        return crossings.get(edge);
    }

    @Nullable
    Signature signatureOf(Function function) {
        return signatures.get(function);
    }
}

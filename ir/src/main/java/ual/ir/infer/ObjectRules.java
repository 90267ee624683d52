package ual.ir.infer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.ir.Constant;
import ual.ir.Instruction;
import ual.ir.KeyPosition;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.Value;

/** What the instructions on strings, arrays, tables, stacks and closures do to facts. */
final class ObjectRules {
    private static final Kinds KEYS = Kinds.INTEGER.union(Kinds.STRING);

    private static final int MOST_APART = 32;

    private final Solver solver;
    private final Sites sites;

    /** For each store in a table, the lengths that it can leave. */
    private final Map<Instruction, Cell> lengths = new HashMap<>();

    /** The unions of the cells of many sites, so that a thousand readers of one set cost no more than one. */
    private record Summary(Cell length, Cell elements) {}

    private final Map<SiteSet, Summary> summaries = new HashMap<>();

    ObjectRules(Solver solver, Sites sites) {
        this.solver = solver;
        this.sites = sites;
    }

    /** Says whether control can get past the instruction. */
    boolean apply(Node node) {
        return switch (node.instruction().op()) {
            case NEW_ARRAY, BLANK_ARRAY, ARRAY_OF -> allocate(node, Kind.ARRAY);
            case NEW_TABLE -> allocate(node, Kind.TABLE);
            case NEW_STRING, CHARACTER, JOIN -> allocate(node, Kind.STRING);
            case NEW_FUNCTION -> allocate(node, Kind.FUNCTION);
            case NEW_STACK -> allocate(node, Kind.STACK);
            case SET -> set(node);
            case PUSH -> push(node);
            case NEED -> need(node);
            case SET_BYTE, COPY_BYTES, ROOM, ROLL, CLEAR -> true;
            default -> solver.isSettled(node.output()) || solver.write(node.output(), readFromAll(node));
        };
    }

    private boolean allocate(Node node, Kind kind) {
        Site site = sites.madeBy(node.instruction());
        if (site == null) {
            site = sites.add(kind, node.instruction(), node.function());
            site.length.limit = node.instruction().op() == Op.JOIN ? sites.sizes() : Range.ALL;
            fill(site, node);
        }
        switch (node.instruction().op()) {
            case NEW_ARRAY, BLANK_ARRAY, NEW_STRING -> {
                Range length = solver.read(node.input(0)).range().intersect(Range.NATURAL);
                solver.write(site.length, Fact.of(length));
            }
            case CHARACTER -> {
                solver.write(site.length, Fact.of(Range.of(1)));
                solver.write(
                        site.elements,
                        Fact.of(solver.read(node.input(0)).range().intersect(Type.U8.range())));
            }
            case JOIN ->
                solver.write(
                        site.length,
                        Fact.of(RangeArithmetic.apply(
                                        Op.ADD,
                                        lengthOf(node.input(0))
                                                .intersect(solver.read(node.input(3))
                                                        .range()),
                                        lengthOf(node.input(1)))
                                .intersect(sites.sizes())));
            case NEW_STACK -> {
                Range limit = solver.read(node.input(0)).range();
                solver.write(site.limit, Fact.of(limit));
                solver.write(site.length, Fact.of(site.isWritten ? sites.depths(limit) : Range.of(0)));
            }
            default -> {}
        }
        return solver.write(node.output(), Fact.of(site));
    }

    private void fill(Site site, Node node) {
        List<Cell> inputs = node.inputs();
        switch (node.instruction().op()) {
            case NEW_ARRAY -> solver.flow(inputs.get(1), site.elements);
            case NEW_STRING, JOIN -> site.elements.fact = Fact.of(Type.U8.range());
            case ARRAY_OF -> {
                site.length.fact = Fact.of(Range.of(inputs.size()));
                inputs.forEach(element -> solver.flow(element, site.elements));
            }
            case NEW_TABLE -> {
                site.length.limit = sites.sizes();
                solver.flow(Cell.holding(Fact.of(Range.of(0))), site.length);
                for (int i = 0; i < inputs.size(); i += 2) {
                    Constant.Text name = (Constant.Text) node.instruction().operand(i);
                    solver.flow(inputs.get(i + 1), field(site, name, false));
                    solver.flow(inputs.get(i), site.keys);
                }
            }
            case NEW_FUNCTION -> {
                site.code = constant(node, 0);
                for (Cell captured : inputs.subList(1, inputs.size())) {
                    Cell capture = Cell.junction();
                    site.captures.add(capture);
                    solver.flow(captured, capture);
                }
            }
            default -> {}
        }
    }

    /** Of a piece that is joined, which is a string or a byte. */
    private Range lengthOf(Cell piece) {
        Fact fact = solver.read(piece);
        return lengths(fact.sites(), Kinds.STRING).union(fact.range().isEmpty() ? Range.NONE : Range.of(1));
    }

    private static int constant(Node node, int index) {
        return ((Constant.Int) node.instruction().operand(index)).value();
    }

    private Cell field(Site table, Constant.Text name, boolean startsAsNil) {
        Cell field = table.fields.get(name.bytes());
        if (field == null) {
            field = Cell.junction();
            table.fields.put(name.bytes(), field);
            solver.flow(field, table.anyField);
            if (startsAsNil) {
                solver.flow(Cell.holding(Fact.NIL), field);
            }
        }
        return field;
    }

    private Fact readFromAll(Node node) {
        SiteSet containers = solver.read(node.input(0)).sites();
        Op op = node.instruction().op();
        if (containers.size() > MOST_APART && op == Op.LENGTH) {
            return solver.copy(summaryOf(containers).length(), node.output());
        }
        if (containers.size() > MOST_APART
                && (op == Op.GET || op == Op.GET_BYTE)
                && containers.kinds().equals(Kinds.STRING)) {
            return solver.read(node.input(1))
                            .range()
                            .intersect(indexes(containers))
                            .isEmpty()
                    ? Fact.NONE
                    : solver.copy(summaryOf(containers).elements(), node.output());
        }

        List<Fact> found = new ArrayList<>(containers.size());
        for (Site site : containers) {
            found.add(readFrom(site, node));
        }
        return Fact.unionOf(found);
    }

    /** What a table's field may hold. The running step will run again if that grows. */
    Fact fieldOf(Site table, Constant.Text name) {
        return solver.read(field(table, name, true)).union(solver.read(table.otherFields));
    }

    private Fact readFrom(Site site, Node node) {
        Kind kind = site.kind();
        return switch (node.instruction().op()) {
            case GET ->
                kind != Kind.TABLE
                        ? element(site, node)
                        : KeyPosition.isFound(node.instruction())
                                ? lookUp(site, node).withoutNil()
                                : lookUp(site, node);
            case GET_BYTE -> kind == Kind.STRING ? element(site, node) : Fact.NONE;
            case LENGTH -> solver.copy(site.length, node.output());
            case NEXT_KEY ->
                kind == Kind.TABLE ? solver.read(site.keys).only(KEYS).union(Fact.NIL) : Fact.NONE;
            case CODE -> kind == Kind.FUNCTION ? Fact.of(Range.of(site.code)) : Fact.NONE;
            case CAPTURE ->
                site.code == constant(node, 1)
                        ? solver.copy(site.captures.get(constant(node, 2)), node.output())
                        : Fact.NONE;
            case POP, PEEK -> kind == Kind.STACK ? solver.copy(site.elements, node.output()) : Fact.NONE;
            default ->
                throw new IllegalArgumentException(
                        "no rule for " + node.instruction().op());
        };
    }

    /** The indexes that an array or string of this site can take. */
    private Range indexes(Site site) {
        return site.kind() == Kind.ARRAY || site.kind() == Kind.STRING
                ? Range.between(0, solver.read(site.length).range().max() - 1L)
                : Range.NONE;
    }

    private Fact element(Site site, Node node) {
        Range index = solver.read(node.input(1)).range().intersect(indexes(site));
        if (index.isEmpty()) {
            return Fact.NONE;
        }
        Fact elements = solver.copy(site.elements, node.output());
        return index.isConstant() && site.constant() instanceof Constant.Text text
                ? Fact.of(Range.of(text.bytes().charAt(index.min())))
                : elements;
    }

    private Fact lookUp(Site table, Node node) {
        if (node.instruction().operand(1) instanceof Constant.Text name) {
            return solver.copy(field(table, name, true), node.output())
                    .union(solver.copy(table.otherFields, node.output()));
        }
        Fact key = solver.read(node.input(1));
        Fact found = key.range().isEmpty()
                ? Fact.NONE
                : solver.copy(table.elements, node.output()).union(Fact.NIL);
        return key.has(Kind.STRING)
                ? found.union(solver.copy(table.anyField, node.output()))
                        .union(solver.copy(table.otherFields, node.output()))
                        .union(Fact.NIL)
                : found;
    }

    private boolean set(Node node) {
        Fact key = solver.read(node.input(1));
        boolean succeeds = false;
        for (Site site : solver.read(node.input(0)).sites()) {
            if (site.kind() == Kind.ARRAY
                    && !key.range().intersect(indexes(site)).isEmpty()) {
                solver.flow(node.input(2), site.elements);
            } else if (site.kind() == Kind.TABLE && key.kinds().overlaps(KEYS)) {
                setInTable(site, key, node);
            } else {
                continue;
            }
            site.isWritten = true;
            succeeds = true;
        }
        return succeeds;
    }

    private void setInTable(Site table, Fact key, Node node) {
        Cell value = node.input(2);
        if (node.instruction().operand(1) instanceof Constant.Text name) {
            solver.flow(node.input(1), table.keys);
            solver.flow(value, field(table, name, true));
            return;
        }
        // Whatever may be under a computed key may be nil anyway.
        if (solver.read(value).withoutNil().isEmpty() && !key.has(Kind.STRING)) {
            return;
        }
        solver.flow(node.input(1), table.keys);
        if (key.has(Kind.STRING)) {
            solver.flow(value, table.otherFields);
        }
        if (!key.range().isEmpty()) {
            if (!movesAnElement(node)) {
                solver.flow(value, table.elements);
            }
            Cell length = lengths.computeIfAbsent(node.instruction(), store -> new Cell(false));
            solver.write(
                    length,
                    Fact.of(sites.sizes()
                            .intersect(Range.between(
                                    0,
                                    solver.copy(node.input(1), length).range().max()))));
            solver.flow(length, table.length);
        }
    }

    /** Whether it stores what it has read from the same table, so that lists which share the code do not mix. */
    private static boolean movesAnElement(Node store) {
        Instruction read = store.instruction().operand(2) instanceof Value value ? value.definition() : null;
        return read != null
                && read.op() == Op.GET
                && read.operand(0).equals(store.instruction().operand(0))
                && read.operand(1).type() != Type.ANY;
    }

    private boolean push(Node node) {
        for (Site stack : solver.read(node.input(0)).sitesOf(Kind.STACK)) {
            stack.isWritten = true;
            solver.write(
                    stack.length, Fact.of(sites.depths(solver.read(stack.limit).range())));
            solver.flow(node.input(1), stack.elements);
        }
        return true;
    }

    private boolean need(Node node) {
        Range count = solver.read(node.input(1)).range();
        boolean succeeds = count.contains(0);
        for (Site stack : solver.read(node.input(0)).sitesOf(Kind.STACK)) {
            succeeds |= count.max() > 0 && !solver.read(stack.elements).isEmpty();
        }
        return succeeds;
    }

    private Summary summaryOf(SiteSet many) {
        return summaries.computeIfAbsent(many, key -> {
            Summary summary = new Summary(new Cell(false), new Cell(false));
            for (Site site : many) {
                solver.include(site.length, summary.length());
                if (site.kind() == Kind.STRING) {
                    solver.include(site.elements, summary.elements());
                }
            }
            return summary;
        });
    }

    private Range lengths(SiteSet all, Kinds kinds) {
        if (all.size() > MOST_APART && kinds.contains(all.kinds())) {
            return solver.read(summaryOf(all).length()).range();
        }
        Range length = Range.NONE;
        for (Site site : all.only(kinds)) {
            length = length.union(solver.read(site.length).range());
        }
        return length;
    }

    /** The indexes that any array or string among these can take. */
    Range indexes(SiteSet all) {
        Range length = lengths(all, Kinds.STRING.union(Kinds.of(Kind.ARRAY)));
        return length.isEmpty() ? length : Range.between(0, length.max() - 1L);
    }
}

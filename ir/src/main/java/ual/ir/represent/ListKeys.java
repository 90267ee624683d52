package ual.ir.represent;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.KeyPosition;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Value;
import ual.ir.graph.CallGraph;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/** Tells the families of tables that are used as lists, by the keys of their stores. */
final class ListKeys {
    /** A row up to this key wastes little, however few of its places are used. */
    private static final int SMALL_KEY = 16;

    private final CallGraph calls;
    private final Facts facts;

    /** What may be given to each parameter, or come back from a call. */
    private final Map<Value, List<Operand>> sources = new HashMap<>();

    /** The reads that end their loop if they find nil, by their keys. */
    private final Map<Operand, Instruction> probes = new HashMap<>();

    ListKeys(CallGraph calls, Facts facts) {
        this.calls = calls;
        this.facts = facts;
    }

    /** Whether there are only appends, pops and assignments to elements, so that no key is ever missing. */
    boolean arePacked(Family family) {
        return integerStores(family).allMatch(store -> {
            KeyPosition position = KeyPosition.of(store);
            Fact value = facts.at(store, 2);
            if (position == KeyPosition.LAST) {
                return value.equals(Fact.NIL) || facts.at(store, 1).range().min() >= 1;
            }
            return position == KeyPosition.NEXT || (position != null && !value.mayBeNil());
        });
    }

    boolean areAppended(Family family) {
        return integerStores(family)
                .anyMatch(store -> KeyPosition.of(store) == KeyPosition.NEXT && store.operand(1) instanceof Value);
    }

    /**
     * Whether each new key comes from a length that some such table has had, so that a place for every key takes no more
     * than the longest did. Only memory rests on this, and no meaning.
     */
    boolean followLengths(Family family) {
        if (sources.isEmpty()) {
            calls.bottomUp().forEach(this::survey);
        }
        Set<Operand> seen = new HashSet<>();
        return integerStores(family)
                .allMatch(store -> KeyPosition.of(store) != null
                        || facts.at(store, 2).equals(Fact.NIL)
                        || facts.at(store, 1).range().max() <= SMALL_KEY
                        || isNearLength(store.operand(1), family, seen));
    }

    private Stream<Instruction> integerStores(Family family) {
        return family.stores.stream().filter(store -> facts.at(store, 1).has(Kind.INTEGER));
    }

    private void survey(Function function) {
        for (Instruction instruction : function.instructions()) {
            Function callee = instruction.callee();
            instruction
                    .edges()
                    .forEach(edge -> connect(edge.arguments(), edge.target().parameters()));
            if (callee != null) {
                connect(instruction.arguments(), callee.parameters());
            } else if (instruction.op() == Op.RETURN) {
                calls.callsTo(function)
                        .forEach(call -> connect(
                                instruction.operands(), call.instruction().results()));
            }
        }
        findProbes(function);
    }

    private void findProbes(Function function) {
        Loops loops = new Loops(new FlowGraph(function));
        for (Block block : function.blocks()) {
            Instruction branch = block.terminator();
            Loops.Loop loop = loops.around(block);
            Instruction test =
                    branch.op() == Op.BRANCH && branch.operand(0) instanceof Value flag ? flag.definition() : null;
            Instruction read = test != null && test.op() == Op.IS && test.operand(0) instanceof Value found
                    ? found.definition()
                    : null;
            if (loop != null
                    && test != null
                    && read != null
                    && read.op() == Op.GET
                    && !loop.blocks()
                            .contains(branch.edges()
                                    .get(((Kinds) test.attribute()).has(Kind.NIL) ? 0 : 1)
                                    .target())) {
                probes.put(read.operand(1), read);
            }
        }
    }

    private void connect(List<Operand> given, List<Value> receivers) {
        for (int i = 0; i < receivers.size(); i++) {
            sources.computeIfAbsent(receivers.get(i), receiver -> new ArrayList<>())
                    .add(given.get(i));
        }
    }

    private boolean isNearLength(Operand key, Family family, Set<Operand> seen) {
        Instruction sum = key instanceof Value value ? value.definition() : null;
        boolean addsOne = sum != null && sum.op() == Op.ADD && sum.operand(1).equals(Constant.ONE);
        return isBelowLength(sum != null && addsOne && !probes.containsKey(key) ? sum.operand(0) : key, family, seen);
    }

    private boolean isBelowLength(Operand key, Family family, Set<Operand> seen) {
        if (!(key instanceof Value value) || facts.range(key).max() <= SMALL_KEY || !seen.add(key)) {
            return key instanceof Value || facts.range(key).max() <= SMALL_KEY;
        }
        Instruction definition = value.definition();
        if (definition == null || definition.op() == Op.CALL) {
            return sources.getOrDefault(value, List.of()).stream()
                    .allMatch(source -> isBelowLength(source, family, seen));
        }
        return switch (definition.op()) {
            case LENGTH, NEXT_KEY -> isOf(family, definition);
            case COPY, DIV, SHR -> isBelowLength(definition.operand(0), family, seen);
            case MOD -> isBelowLength(definition.operand(1), family, seen);
            case SUB ->
                facts.at(definition, 1).range().min() >= 0 && isBelowLength(definition.operand(0), family, seen);
            case STEP ->
                isBelowLength(definition.operand(facts.at(definition, 1).range().max() < 0 ? 0 : 2), family, seen);
            case ADD ->
                countsEntries(definition, family)
                        || (facts.at(definition, 1).range().max() <= 0
                                && isBelowLength(definition.operand(0), family, seen));
            default -> false;
        };
    }

    /** Whether it advances the counter of a loop that stops at the first missing key, as that of {@code ipairs} does. */
    private boolean countsEntries(Instruction sum, Family family) {
        Instruction probe = probes.get(sum.result());
        return probe != null
                && isOf(family, probe)
                && sum.operand(1).equals(Constant.ONE)
                && sources.getOrDefault(sum.operand(0), List.of()).stream()
                        .allMatch(source -> source.equals(sum.result())
                                || source.equals(Constant.ZERO)
                                || source.equals(Constant.ONE))
                && sources.containsKey(sum.operand(0));
    }

    private boolean isOf(Family family, Instruction use) {
        List<Site> tables = facts.at(use, 0).sitesOf(Kind.TABLE);
        return !tables.isEmpty() && family.siteNames.containsKey(tables.get(0));
    }
}

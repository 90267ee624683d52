package ual.ir.represent;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import ual.ir.Block;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.CallGraph;
import ual.ir.graph.Components;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Liveness;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/**
 * Which sites may have a live object at the moment of each allocation: those that can be reached, through the contents
 * of objects, from a global, a named stack, or a value that this function or one of its callers still needs. A site that
 * is not alive at its own allocation can use the same memory every time. That covers objects which do not escape, and
 * also those that are returned or passed on but dropped before the next is made.
 */
final class Lifetimes {
    private static final BitSet NONE = new BitSet();

    private final Facts facts;
    private final Map<Site, BitSet> reaches = new HashMap<>();
    private final Map<Value, BitSet> valueReaches = new HashMap<>();
    private final Map<Site, BitSet> aliveAt = new HashMap<>();
    private final Map<Function, BitSet> keptByCallers = new HashMap<>();
    private final BitSet lasting = new BitSet();

    Lifetimes(CallGraph callGraph, List<Global> globals, Facts facts) {
        this.facts = facts;
        List<Site> sites = new ArrayList<>(facts.sites());
        sites.removeIf(Site::isLiteral);
        for (List<Site> component : new Components<>(sites, Lifetimes::contents).bottomUp()) {
            BitSet reach = new BitSet();
            for (Site site : component) {
                reach.set(site.id());
                contents(site).forEach(held -> reach.or(reaches.getOrDefault(held, NONE)));
            }
            component.forEach(site -> reaches.put(site, reach));
        }
        globals.forEach(global -> lasting.or(reach(facts.of(global))));
        for (Site site : sites) {
            if (site.constant() != null) {
                lasting.or(reaches.getOrDefault(site, NONE));
            }
        }
        List<List<Function>> components = callGraph.components();
        for (int i = components.size() - 1; i >= 0; i--) {
            visit(components.get(i), callGraph);
        }
    }

    boolean isAliveAt(Site object, Site allocation) {
        return aliveAt.getOrDefault(allocation, lasting).get(object.id());
    }

    /** Whether a global or a named stack may lead to the site's objects, which then count as always alive. */
    boolean isLasting(Site site) {
        return lasting.get(site.id());
    }

    /** Whether an object of this site may exist already when the function is entered, and be within its reach. */
    boolean mayEnter(Site site, Function function) {
        return lasting.get(site.id())
                || function.parameters().stream()
                        .anyMatch(parameter -> reach(parameter).get(site.id()));
    }

    private static List<Site> contents(Site site) {
        List<Site> held = new ArrayList<>(site.elements().sites());
        held.addAll(site.keys().sites());
        held.addAll(site.otherFields().sites());
        site.fields().values().forEach(field -> held.addAll(field.sites()));
        site.captures().forEach(capture -> held.addAll(capture.sites()));
        held.removeIf(Site::isLiteral);
        return held;
    }

    private BitSet reach(Fact fact) {
        BitSet reach = new BitSet();
        fact.sites().forEach(site -> reach.or(reaches.getOrDefault(site, NONE)));
        return reach;
    }

    private BitSet reach(Value value) {
        return value.type() == Type.ANY ? valueReaches.computeIfAbsent(value, v -> reach(facts.of(v))) : NONE;
    }

    /** All the callers from outside these functions have been visited. */
    private void visit(List<Function> component, CallGraph callGraph) {
        Map<Instruction, BitSet> kept = new HashMap<>();
        List<Instruction> points = new ArrayList<>();
        BitSet outside = (BitSet) lasting.clone();
        for (Function function : component) {
            outside.or(keptByCallers.getOrDefault(function, NONE));
            if (facts.isReachable(function)) {
                findKept(function, points, kept);
            }
        }
        for (Instruction point : points) {
            Function callee = point.callee();
            if (callee != null && callGraph.areInOneCycle(component.get(0), callee)) {
                outside.or(Objects.requireNonNull(kept.get(point)));
            }
        }
        for (Instruction point : points) {
            BitSet alive = Objects.requireNonNull(kept.get(point));
            alive.or(outside);
            Function callee = point.callee();
            Site site = facts.siteOf(point);
            if (callee != null) {
                keptByCallers.computeIfAbsent(callee, f -> new BitSet()).or(alive);
            } else if (site != null) {
                aliveAt.put(site, alive);
            }
        }
    }

    /** Finds what the function itself keeps alive across each of its calls and allocations. */
    private void findKept(Function function, List<Instruction> points, Map<Instruction, BitSet> kept) {
        FlowGraph graph = new FlowGraph(function);
        Liveness liveness = new Liveness(graph, value -> !reach(value).isEmpty());
        for (Block block : graph.blocks()) {
            Holders live = new Holders();
            liveness.liveOut(block).forEach(live::add);
            for (int i = block.instructions().size() - 1; i >= 0; i--) {
                Instruction instruction = block.instructions().get(i);
                instruction.results().forEach(live::remove);
                boolean allocates = instruction.op().effect() == Op.Effect.ALLOCATES;
                if (allocates) {
                    instruction.forEachUse(live::add);
                }
                if ((allocates || instruction.op() == Op.CALL) && facts.isReachable(instruction)) {
                    points.add(instruction);
                    kept.put(instruction, (BitSet) live.sites.clone());
                }
                instruction.forEachUse(live::add);
            }
        }
    }

    /** Some values, and the sites that they reach. Those are counted, as thousands of values can be live in one constructor. */
    private final class Holders {
        final BitSet sites = new BitSet();
        private final Set<Value> values = new HashSet<>();
        private final Map<Integer, Integer> counts = new HashMap<>();

        void add(Operand operand) {
            if (operand instanceof Value value && !reach(value).isEmpty() && values.add(value)) {
                count(value, 1);
            }
        }

        void remove(Value value) {
            if (values.remove(value)) {
                count(value, -1);
            }
        }

        private void count(Value value, int change) {
            reach(value).stream().forEach(site -> sites.set(site, counts.merge(site, change, Integer::sum) > 0));
        }
    }
}

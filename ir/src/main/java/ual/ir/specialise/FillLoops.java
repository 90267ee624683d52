package ual.ir.specialise;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Range;
import ual.ir.Value;
import ual.ir.graph.CallGraph;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Repetition;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/**
 * Drops the fill value of an array whose every element a loop sets before anything reads it. An array of rows or records
 * is then known to hold no nil, and is not written twice. {@link TableShapes} asks the same of tables.
 */
public final class FillLoops {
    /** A loop that counts up from a constant by ones, and in each round stores at its counter. */
    private record Fill(Block header, Instruction store, Block storeBlock, int start, Operand limit, Edge finish) {}

    private final Facts facts;
    private final CallGraph calls;
    private final Repetition repetition;
    private final Map<Function, Set<Site>> read = new HashMap<>();
    private final Set<Site> readAtAnyTime = new HashSet<>();
    private final Map<Site, List<Instruction>> stores = new HashMap<>();
    private final Map<Instruction, Fill> fillsOfAllocations = new LinkedHashMap<>();

    FillLoops(Program program, Facts facts) {
        this.facts = facts;
        calls = new CallGraph(program);
        repetition = new Repetition(program, calls);
        for (List<Function> component : calls.components()) {
            Set<Site> sites = new HashSet<>();
            for (Function function : component) {
                function.instructions().forEach(instruction -> sites.addAll(sitesReadBy(instruction)));
            }
            component.forEach(function -> read.put(function, sites));
        }
        program.handlers().values().forEach(handler -> readAtAnyTime.addAll(read.getOrDefault(handler, Set.of())));
        calls.bottomUp().forEach(this::noteStores);
        calls.bottomUp().forEach(this::survey);
    }

    public static void run(Program program, Facts facts) {
        if (facts.sites().stream()
                .anyMatch(site -> site.allocation() != null && site.allocation().op() == Op.NEW_ARRAY)) {
            for (Instruction allocation : new FillLoops(program, facts).fillsOfAllocations.keySet()) {
                if (allocation.op() == Op.NEW_ARRAY) {
                    allocation.become(Op.BLANK_ARRAY, allocation.operand(0));
                }
            }
        }
    }

    /** The keys that a loop gives to each table of the site before anything reads it; there may be none. */
    Range keysGivenTo(Site table) {
        Fill fill = fillsOfAllocations.get(table.allocation());
        return fill != null && fill.limit instanceof Constant.Int last
                ? Range.between(fill.start, last.value())
                : Range.NONE;
    }

    private void noteStores(Function function) {
        for (Instruction store : function.instructions()) {
            for (Site site : store.op() == Op.SET ? facts.at(store, 0).sites() : List.<Site>of()) {
                stores.computeIfAbsent(site, unused -> new ArrayList<>()).add(store);
            }
        }
    }

    private Set<Site> sitesReadBy(Instruction instruction) {
        return switch (instruction.op()) {
            case GET -> Set.copyOf(facts.at(instruction, 0).sites());
            case LENGTH, NEXT_KEY -> Set.copyOf(facts.at(instruction, 0).sitesOf(Kind.TABLE));
            default -> read.getOrDefault(instruction.callee(), Set.of());
        };
    }

    private void survey(Function function) {
        FlowGraph graph = new FlowGraph(function);
        Map<Site, List<Fill>> fills = findFills(graph);
        for (Block block : graph.blocks()) {
            for (Instruction allocation : block.instructions()) {
                Site site = allocation.op() == Op.NEW_ARRAY || allocation.op() == Op.NEW_TABLE
                        ? facts.siteOf(allocation)
                        : null;
                for (Fill fill : fills.getOrDefault(site, List.of())) {
                    boolean isOnly = repetition.runsOnce(function, block);
                    if (site != null
                            && (!readAtAnyTime.contains(site)
                                    || fill.store.operand(0).equals(allocation.result()))
                            && (isOnly || fillsLatest(graph, fill, allocation, function, block))
                            && !block.equals(fill.header)
                            && graph.dominates(block, fill.header)
                            && (allocation.op() == Op.NEW_TABLE
                                    ? fill.limit instanceof Constant.Int
                                    : fill.start == 0 && isLastIndex(fill.limit, allocation))
                            && isUnreadUntilFull(graph, block, allocation, site, fill, isOnly)) {
                        fillsOfAllocations.put(allocation, fill);
                        break;
                    }
                }
            }
        }
    }

    /** Whether it fills the object just made, perhaps read back from where it was put, as in {@code g[y] = {}  g[y][x] = 0}. */
    private boolean fillsLatest(FlowGraph graph, Fill fill, Instruction allocation, Function function, Block home) {
        Operand object = fill.store.operand(0);
        Instruction load = definition(object, Op.GET);
        if (load == null
                || calls.isRecursive(function)
                || facts.at(load, 0).sites().size() != 1) {
            return object.equals(allocation.result());
        }
        Site holder = facts.at(load, 0).sites().get(0);
        List<Instruction> all = stores.getOrDefault(holder, List.of());
        if (all.size() != 1 || !home.instructions().contains(all.get(0))) {
            return false;
        }
        Instruction store = all.get(0);
        boolean isLoadedLater = isInLoop(graph, fill, load)
                || home.instructions().indexOf(load) > home.instructions().indexOf(store);
        return isLoadedLater
                && store.operand(2).equals(allocation.result())
                && store.operand(1).equals(load.operand(1))
                && store.operand(0).equals(load.operand(0));
    }

    /** For an instruction that the store depends on. */
    private static boolean isInLoop(FlowGraph graph, Fill fill, Instruction instruction) {
        Block block = fill.storeBlock;
        while (!block.equals(fill.header) && !block.instructions().contains(instruction)) {
            block = graph.immediateDominator(block);
        }
        return block.instructions().contains(instruction);
    }

    private Map<Site, List<Fill>> findFills(FlowGraph graph) {
        Map<Operand, Block> headers = new HashMap<>();
        Map<Site, List<Fill>> fills = new HashMap<>();
        for (Block block : graph.blocks()) {
            block.parameters().forEach(parameter -> headers.put(parameter, block));
            for (Instruction store : block.instructions()) {
                Block header = store.op() == Op.SET ? headers.get(store.operand(1)) : null;
                Fill fill = header == null ? null : fillBy(graph, header, store, block);
                if (fill != null && facts.at(store, 0).sites().size() == 1) {
                    fills.computeIfAbsent(facts.at(store, 0).sites().get(0), unused -> new ArrayList<>())
                            .add(fill);
                }
            }
        }
        return fills;
    }

    private static @Nullable Fill fillBy(FlowGraph graph, Block header, Instruction store, Block storeBlock) {
        Operand counter = store.operand(1);
        int position = header.parameters().indexOf(counter);
        Fill fill = null;
        List<Operand> starts = graph.incoming(header).stream()
                .map(incoming -> incoming.edge().arguments().get(position))
                .filter(Constant.class::isInstance)
                .distinct()
                .toList();
        if (starts.size() != 1 || !(starts.get(0) instanceof Constant.Int start) || start.value() < 0) {
            return null;
        }
        for (FlowGraph.Incoming incoming : graph.incoming(header)) {
            Operand argument = incoming.edge().arguments().get(position);
            if (argument.equals(start)) {
                continue;
            }
            Instruction step = definition(argument, Op.STEP);
            Block latch = graph.immediateDominator(incoming.from());
            Instruction test = latch.terminator().op() == Op.BRANCH
                    ? definition(latch.terminator().operand(0), Op.CAN_STEP)
                    : null;
            if (fill != null
                    || step == null
                    || test == null
                    || !step.operands().equals(List.of(counter, Constant.ONE, test.operand(2)))
                    || !test.operands().equals(step.operands())
                    || !graph.dominates(storeBlock, latch)) {
                return null;
            }
            fill = new Fill(
                    header,
                    store,
                    storeBlock,
                    start.value(),
                    step.operand(2),
                    latch.edges().get(1));
        }
        return fill;
    }

    private static @Nullable Instruction definition(Operand operand, Op op) {
        Instruction definition = operand instanceof Value value ? value.definition() : null;
        return definition != null && definition.op() == op ? definition : null;
    }

    private static boolean isLastIndex(Operand limit, Instruction allocation) {
        Operand length = allocation.operand(0);
        if (length instanceof Constant.Int count) {
            return limit.equals(Constant.of(count.value() - 1));
        }
        Instruction less = definition(limit, Op.ADD);
        if (less == null || !less.operand(1).equals(Constant.of(-1))) {
            return false;
        }
        Instruction measure = definition(less.operand(0), Op.LENGTH);
        return less.operand(0).equals(length)
                || (measure != null && measure.operand(0).equals(allocation.result()));
    }

    /** Walks all the code that can run between the allocation and the end of the loop. */
    private boolean isUnreadUntilFull(
            FlowGraph graph, Block home, Instruction allocation, Site site, Fill fill, boolean isOnly) {
        Set<Block> seen = new HashSet<>();
        Deque<Block> pending = new ArrayDeque<>(List.of(home));
        for (Block block = pending.poll(); block != null; block = pending.poll()) {
            List<Instruction> code = block.instructions();
            boolean isStored = !block.equals(fill.storeBlock) && graph.dominates(fill.storeBlock, block);
            for (Instruction instruction : code.subList(code.indexOf(allocation) + 1, code.size())) {
                boolean readsBack = isStored
                        && instruction.op() == Op.GET
                        && instruction.operand(1).equals(fill.store.operand(1))
                        && (isOnly || instruction.operand(0).equals(allocation.result()));
                if (instruction.op() == Op.RETURN
                        || (readAtAnyTime.contains(site) && handsOn(instruction, allocation.result()))
                        || (!readsBack && sitesReadBy(instruction).contains(site))) {
                    return false;
                }
                isStored |= instruction.equals(fill.store);
            }
            for (Edge edge : block.edges()) {
                if (edge.equals(fill.finish) || skipsEmptyLoop(block.terminator(), edge, fill)) {
                    continue;
                }
                if (edge.target().equals(home)) {
                    return false;
                }
                if (seen.add(edge.target())) {
                    pending.add(edge.target());
                }
            }
        }
        return true;
    }

    /** Whether the edge is taken only if the limit is negative, so that the array has no elements. */
    private static boolean skipsEmptyLoop(Instruction terminator, Edge edge, Fill fill) {
        if (terminator.op() != Op.BRANCH) {
            return false;
        }
        boolean isFirst = terminator.edges().get(0).equals(edge);
        Instruction test = definition(terminator.operand(0), isFirst ? Op.LT : Op.LE);
        return test != null
                && test.operands()
                        .equals(isFirst ? List.of(fill.limit, Constant.ZERO) : List.of(Constant.ZERO, fill.limit));
    }

    /** Until something does, no handler can reach the object. */
    private static boolean handsOn(Instruction instruction, Value object) {
        Op op = instruction.op();
        List<Operand> uses = new ArrayList<>();
        instruction.forEachUse(uses::add);
        return uses.lastIndexOf(object) >= (op == Op.GET || op == Op.SET || op == Op.LENGTH ? 1 : 0);
    }
}

package ual.backend.m6502.select;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.LiveCells;
import ual.backend.m6502.bytes.Routine;
import ual.backend.m6502.bytes.Step;
import ual.backend.m6502.select.BlockSearch.Node;
import ual.ir.Goal;

/**
 * Selects a routine's instructions and the use of its registers together, by cost.
 *
 * <p>Within a block, {@link BlockSearch} finds the cheapest code from a given state of the registers. So what is left is
 * to choose the state in which each block starts. The candidates are the states in which its predecessors tend to end;
 * going over the routine more than once carries those from the bottom of a loop to its top, which is how a counter
 * comes to live in X. {@link PbqpSolver} then picks the candidates with the least cost for all blocks and edges together.
 * There are no rules for what goes in which register.
 */
public final class Selection {
    /** How hard to search: candidates for a block's start, states kept after each step, and passes over the routine. */
    private record Effort(int starts, int width, int passes) {}

    private static final Effort LEAST = new Effort(1, 2, 1);
    private static final Effort MODEST = new Effort(3, 4, 2);
    private static final Effort FULL = new Effort(7, 12, 3);
    private static final int MOST_STEPS_FOR_FULL_EFFORT = 1500;
    private static final int PREDECESSORS_HEARD = 3;

    /** What is known of one block. The guesses are of the cost of getting there, above that of the best. */
    private static final class Plan {
        final BlockSearch search;
        final BitSet literals;
        final Effort effort;
        long[] starts = {};
        double[] startGuesses = {};
        List<Node> ends = List.of();
        double[] endGuesses = {};

        Plan(BlockSearch search, BitSet literals, Effort effort) {
            this.search = search;
            this.literals = literals;
            this.effort = effort;
        }
    }

    private record Candidate(long state, double guess, double rank) {}

    private final Routine routine;
    private final Contents contents;
    private final LiveCells live;
    private final List<List<ByteBlock>> predecessors;
    private final Edges edges;
    private final List<Plan> plans = new ArrayList<>();
    private int passes = 1;

    private Selection(Routine routine, Goal goal, Links links) {
        this.routine = routine;
        contents = new Contents(routine);
        live = new LiveCells(routine);
        predecessors = routine.predecessors();
        Registers cpu = new Registers(contents);
        Patterns patterns = new Patterns(cpu, contents, routine.signature(), links);
        edges = new Edges(cpu, patterns, contents, live, predecessors, goal, routine.runs());
        Map<ByteBlock, BitSet> literalsByLoop = new HashMap<>();
        int steps = 0;
        for (ByteBlock block : routine.blocks()) {
            steps += block.steps().size();
            BitSet literals = literalsByLoop.computeIfAbsent(region(block), key -> new BitSet());
            for (Step step : block.steps()) {
                Task.loadedLiterals(step).forEach(literal -> literals.set(literal.value()));
            }
        }
        for (ByteBlock block : routine.blocks()) {
            boolean matters = routine.runs() * block.frequency() >= (goal == Goal.SPEED ? 4 : 64);
            Effort effort = goal == Goal.PLAIN ? LEAST : matters && steps <= MOST_STEPS_FOR_FULL_EFFORT ? FULL : MODEST;
            passes = block.loop() == null ? passes : Math.max(passes, effort.passes());
            BitSet literals = literalsByLoop.getOrDefault(region(block), new BitSet());
            List<Task> tasks = Task.of(block, live, block.loop() == null ? new BitSet() : literals, contents);
            Prices prices = Prices.of(goal, routine.runs() * block.frequency());
            plans.add(new Plan(new BlockSearch(block, tasks, cpu, patterns, prices, effort.width()), literals, effort));
        }
    }

    /** Also notes in the routine's signature which registers it keeps. */
    public static SelectedRoutine select(Routine routine, Goal goal, Links links) {
        Selection selection = new Selection(routine, goal, links);
        for (int pass = 0; pass < selection.passes; pass++) {
            routine.blocks().forEach(selection::explore);
        }
        long[] starts = selection.agree();
        Emission emission = new Emission(routine, selection.edges, starts);
        for (ByteBlock block : routine.blocks()) {
            emission.write(block, selection.plan(block).search, selection.bestEnd(block, starts));
        }
        return emission.finish(selection.contents, selection.live);
    }

    /** The blocks of one loop keep the same literals in registers. */
    private static ByteBlock region(ByteBlock block) {
        ByteBlock.Loop loop = block.loop();
        return loop == null ? block : loop.header();
    }

    private Plan plan(ByteBlock block) {
        return plans.get(block.number());
    }

    private void explore(ByteBlock block) {
        Plan plan = plan(block);
        List<Candidate> candidates = candidates(block);
        candidates.sort(Comparator.comparingLong(Candidate::state));
        long[] starts = new long[candidates.size()];
        plan.startGuesses = new double[starts.length];
        for (int i = 0; i < starts.length; i++) {
            starts[i] = candidates.get(i).state();
            plan.startGuesses[i] = candidates.get(i).guess();
        }
        if (!Arrays.equals(starts, plan.starts)) {
            plan.starts = starts;
            plan.ends = plan.search.explore(starts);
        }
        plan.endGuesses = new double[plan.ends.size()];
        double least = Double.POSITIVE_INFINITY;
        for (int end = 0; end < plan.ends.size(); end++) {
            double guess = Double.POSITIVE_INFINITY;
            for (int start = 0; start < starts.length; start++) {
                guess = Math.min(guess, plan.startGuesses[start] + plan.ends.get(end).costs[start]);
            }
            plan.endGuesses[end] = guess;
            least = Math.min(least, guess);
        }
        for (int end = 0; end < plan.ends.size(); end++) {
            plan.endGuesses[end] -= least;
        }
    }

    private List<Candidate> candidates(ByteBlock block) {
        Plan plan = plan(block);
        List<ByteBlock> heard = new ArrayList<>(new LinkedHashSet<>(predecessors.get(block.number())));
        heard.removeIf(from -> plan(from).ends.isEmpty());
        heard.sort(Comparator.comparingDouble(from -> -Edges.frequency(from, block)));
        heard = heard.subList(0, Math.min(heard.size(), PREDECESSORS_HEARD));
        boolean isJoin = !edges.isOnlyWayIn(block);
        Set<Long> pool = new LinkedHashSet<>();
        for (ByteBlock from : heard) {
            for (Node end : plan(from).ends) {
                long state = contents.restrict(end.state, live.in(block), plan.literals);
                pool.add(state);
                if (isJoin) {
                    pool.add(Contents.cleaned(state));
                    pool.add(Contents.without(state, Contents.A));
                }
            }
        }
        // A block may be laid out before the detour that leads to it.
        if (isJoin || heard.isEmpty()) {
            pool.add(Contents.EMPTY);
        }
        List<Candidate> candidates = new ArrayList<>();
        for (long state : pool) {
            double guess = 0;
            for (ByteBlock from : heard) {
                guess += costOfArriving(from, block, state);
            }
            candidates.add(
                    new Candidate(state, guess, guess / plan.search.prices().access() + Contents.outlook(state)));
        }
        candidates.sort(Comparator.comparingDouble(Candidate::rank));
        return new ArrayList<>(candidates.subList(0, Math.min(candidates.size(), plan.effort.starts())));
    }

    private double costOfArriving(ByteBlock from, ByteBlock to, long state) {
        Plan plan = plan(from);
        double share = Edges.frequency(from, to) / from.frequency();
        double least = Double.POSITIVE_INFINITY;
        for (int end = 0; end < plan.ends.size(); end++) {
            double before = plan.endGuesses[end] * share;
            if (before < least) {
                least = Math.min(least, before + edges.cost(from, plan.ends.get(end).state, to, state));
            }
        }
        return least;
    }

    /** The state in which each block starts. */
    private long[] agree() {
        PbqpSolver agreement = new PbqpSolver();
        List<PbqpSolver.Variable> starts = new ArrayList<>();
        plans.forEach(plan -> starts.add(agreement.add(plan.starts.length)));
        for (ByteBlock block : routine.blocks()) {
            Plan plan = plan(block);
            PbqpSolver.Variable end = agreement.add(plan.ends.size());
            double[][] inside = new double[plan.ends.size()][];
            Arrays.setAll(inside, i -> plan.ends.get(i).costs);
            PbqpSolver.link(end, starts.get(block.number()), inside);
            for (ByteBlock.Exit exit : block.exits()) {
                long[] next = plan(exit.target()).starts;
                double[][] between = new double[plan.ends.size()][next.length];
                for (int i = 0; i < between.length; i++) {
                    for (int j = 0; j < next.length; j++) {
                        between[i][j] = edges.cost(block, plan.ends.get(i).state, exit.target(), next[j]);
                    }
                }
                PbqpSolver.link(end, starts.get(exit.target().number()), between);
            }
        }
        agreement.solve();
        long[] chosen = new long[plans.size()];
        Arrays.setAll(chosen, i -> plans.get(i).starts[starts.get(i).answer()]);
        return chosen;
    }

    private Node bestEnd(ByteBlock block, long[] starts) {
        Plan plan = plan(block);
        List<Node> ends =
                plan.starts.length == 1 ? plan.ends : plan.search.explore(new long[] {starts[block.number()]});
        Node best = ends.get(0);
        double least = Double.POSITIVE_INFINITY;
        for (Node end : ends) {
            double cost = end.costs[0];
            for (ByteBlock.Exit exit : block.exits()) {
                cost += edges.cost(
                        block, end.state, exit.target(), starts[exit.target().number()]);
            }
            if (cost < least) {
                least = cost;
                best = end;
            }
        }
        return best;
    }
}

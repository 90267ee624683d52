package ual.codegen.allocate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import ual.codegen.machine.RegisterFile;
import ual.codegen.machine.RegisterSet;

/**
 * One round of giving webs their registers.
 *
 * <p>The webs with the least choice go first, and among them the busiest. Each takes the register that costs least in
 * moves and in saving around calls. It may turn out webs that have less at stake, which queue again. A web that finds
 * no register is split, and one that cannot be split has failed.
 */
final class Colouring {
    private static final double UNSPILLABLE = 1e30;
    private static final double NEW_REGISTER = 1e-7;
    private static final double NEW_KEPT_REGISTER = 0.5;

    private final Body body;
    private final RegisterFile file;
    private final Variable[] variables;
    private final Coalescing webs;
    private final RegisterSet kept;
    private final int[] order;
    private final PriorityQueue<Web> queue = new PriorityQueue<>(Colouring::compare);
    private final List<Web> failed = new ArrayList<>();
    private RegisterSet used;
    private boolean hasSplit;
    private int visit;

    // By register, for the web that is being placed.
    private final double[] eviction;
    private final double[] saving;
    private final double[] gain;

    Colouring(Body body, Interference graph, RegisterFile file, boolean isRecursive) {
        this.body = body;
        this.file = file;
        variables = graph.variables;
        webs = new Coalescing(body, graph, file);
        kept = isRecursive ? file.keptInCycles() : RegisterSet.NONE;
        used = graph.calleeClobbers;
        order = new int[file.order().size()];
        Arrays.setAll(order, file.order()::get);
        eviction = new double[Collections.max(file.order()) + 2];
        saving = new double[eviction.length];
        gain = new double[eviction.length];
    }

    /** Gives the virtual registers that got no register. */
    BitSet run() {
        webs.all().forEach(this::enqueue);
        while (!queue.isEmpty()) {
            Web web = queue.remove();
            if (place(web, true)) {
                continue;
            }
            if (web.links.isEmpty()) {
                failed.add(web);
            } else {
                hasSplit = true;
                webs.split(web).forEach(this::enqueue);
            }
        }
        failed.sort((a, b) -> Double.compare(b.stake, a.stake));
        BitSet homeless = new BitSet();
        for (Web web : failed) {
            if (!place(web, false)) {
                homeless.set(web.members.get(0));
            }
        }
        return homeless;
    }

    /** Lets webs move to better registers, now that all those that they are linked to have theirs. */
    void polish() {
        Recolouring.run(this, webs.all());
    }

    /** A register that a web may have, with what it costs there. */
    record Offer(int register, double cost, boolean isFree) {}

    /** Those that are free or that it would gain by, the cheapest first. */
    List<Offer> offers(Web web) {
        weigh(web);
        List<Offer> offers = new ArrayList<>();
        for (int register : order) {
            if (web.allowed.contains(register) && (eviction[register] == 0 || gain[register] > 0)) {
                offers.add(new Offer(register, costOf(register), eviction[register] == 0));
            }
        }
        offers.sort((a, b) -> Double.compare(a.cost(), b.cost()));
        return offers;
    }

    /** For the web that was last weighed. */
    double costOf(int register) {
        double opening = kept.contains(register) ? NEW_KEPT_REGISTER : NEW_REGISTER;
        return saving[register] - gain[register] + (used.contains(register) ? 0 : opening);
    }

    void noteUse(Web web) {
        used = used.with(web.register).with(web.register + web.width() - 1);
    }

    List<Web> inTheWay(Web web, int register) {
        Set<Web> found = new LinkedHashSet<>();
        for (int i = 0; i < web.members.size(); i++) {
            int member = web.members.get(i);
            Ints neighbours = variables[member].neighbours;
            for (int j = 0; j < neighbours.size(); j++) {
                Web other = webs.webOf(neighbours.get(j));
                if (registerOf(neighbours.get(j)) == register + webs.laneOf(member)) {
                    found.add(Objects.requireNonNull(other));
                }
            }
        }
        return List.copyOf(found);
    }

    boolean hasSplit() {
        return hasSplit;
    }

    int registerOf(int register) {
        return webs.registerOf(register);
    }

    boolean hasLooseLink(Web web) {
        for (int i = 0; i < web.members.size(); i++) {
            for (Link link : variables[web.members.get(i)].links) {
                if (!link.isPair() && registerOf(link.first()) != registerOf(link.second())) {
                    return true;
                }
            }
        }
        return false;
    }

    private static int compare(Web a, Web b) {
        if (a.choice != b.choice) {
            return Integer.compare(a.choice, b.choice);
        }
        int byTraffic = Double.compare(b.traffic, a.traffic);
        return byTraffic != 0 ? byTraffic : Integer.compare(a.members.get(0), b.members.get(0));
    }

    private void enqueue(Web web) {
        web.register = Web.UNPLACED;
        web.choice = web.allowed.size() * web.width();
        web.traffic = 0;
        for (int i = 0; i < web.members.size(); i++) {
            web.traffic += variables[web.members.get(i)].traffic;
        }
        int first = web.members.get(0);
        if (!web.links.isEmpty()) {
            web.stake = Coalescing.splitCost(web);
        } else if (body.temporaries.get(first)) {
            double share = (double) web.width() / Math.max(1, web.allowed.size());
            web.stake = UNSPILLABLE * share * share;
        } else {
            // Spilling frees a register only where it is not in use, which for a short life is next to nowhere.
            web.stake = spillCost(variables[first]) * (1 + 4 / (variables[first].span + 0.5));
        }
        queue.add(web);
    }

    private double spillCost(Variable variable) {
        return variable.canRematerialise() ? variable.traffic / 2 : variable.traffic * file.memoryCost();
    }

    private boolean place(Web web, boolean mayEvict) {
        weigh(web);
        boolean isSpillable = web.links.isEmpty() && !body.temporaries.get(web.members.get(0));
        double mostSaving = isSpillable ? spillCost(variables[web.members.get(0)]) : web.stake;
        int best = Web.UNPLACED;
        double lowest = Double.MAX_VALUE;
        int bestTaken = Web.UNPLACED;
        double lowestTaken = mayEvict ? web.stake : 0;
        for (int register : order) {
            if (!web.allowed.contains(register) || saving[register] > mostSaving) {
                continue;
            }
            double cost = costOf(register);
            if (eviction[register] == 0 && cost < lowest) {
                lowest = cost;
                best = register;
            } else if (eviction[register] > 0 && eviction[register] + saving[register] < lowestTaken) {
                lowestTaken = eviction[register] + saving[register];
                bestTaken = register;
            }
        }
        if (best == Web.UNPLACED || (bestTaken != Web.UNPLACED && lowestTaken < saving[best])) {
            best = bestTaken;
        }
        if (best == Web.UNPLACED) {
            return false;
        }
        if (eviction[best] > 0) {
            inTheWay(web, best).forEach(this::enqueue);
        }
        web.register = best;
        noteUse(web);
        return true;
    }

    void weigh(Web web) {
        Arrays.fill(eviction, 0);
        Arrays.fill(saving, 0);
        Arrays.fill(gain, 0);
        visit += 8;
        for (int i = 0; i < web.members.size(); i++) {
            int member = web.members.get(i);
            int lane = webs.laneOf(member);
            weighNeighbours(variables[member].neighbours, lane);
            weighCrossings(variables[member], lane);
            weighWishes(web, member, lane);
        }
    }

    private void weighNeighbours(Ints neighbours, int lane) {
        for (int i = 0; i < neighbours.size(); i++) {
            int neighbour = neighbours.get(i);
            Web other = webs.webOf(neighbour);
            if (other == null || other.register == Web.UNPLACED) {
                continue;
            }
            // A web can be in the way at three offsets; the low bits of its mark say at which it has been counted.
            int offset = webs.laneOf(neighbour) - lane;
            int seen = Math.max(0, other.visit - visit);
            if ((seen & (1 << (offset + 1))) == 0 && other.register + offset >= 0) {
                other.visit = visit + (seen | (1 << (offset + 1)));
                eviction[other.register + offset] += other.stake;
            }
        }
    }

    private void weighCrossings(Variable variable, int lane) {
        for (Variable.Crossing crossing : variable.crossings) {
            // A static slot has to be saved as well, so that only a constant can do better.
            if (crossing.isInCycle() && !file.spillsToStack() && kept.isEmpty() && !variable.canRematerialise()) {
                continue;
            }
            for (int register : order) {
                if (register >= lane && crossing.clobbers().contains(register)) {
                    saving[register - lane] += crossing.frequency() * file.saveCost();
                }
            }
        }
    }

    private void weighWishes(Web web, int member, int lane) {
        Variable variable = variables[member];
        for (Variable.Hint hint : variable.hints) {
            wish(hint.register() - lane, hint.weight());
        }
        for (Link link : variable.links) {
            int other = link.other(member);
            int step = !link.isPair() ? 0 : link.first() == member ? -1 : 1;
            if (!web.equals(webs.webOf(other)) && registerOf(other) != Web.UNPLACED) {
                wish(registerOf(other) + step - lane, link.weight());
            }
        }
        if (variable.constantLoads > 0) {
            for (int register : order) {
                if (file.direct().contains(register)) {
                    wish(register - lane, variable.constantLoads);
                }
            }
        }
    }

    private void wish(int register, double weight) {
        if (register >= 0) {
            gain[register] += weight;
        }
    }
}

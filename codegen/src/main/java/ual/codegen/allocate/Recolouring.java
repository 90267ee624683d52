package ual.codegen.allocate;

import java.util.ArrayList;
import java.util.List;

/**
 * Saves moves once every web has a register. A web takes the register of those that it is linked to, and the webs in its way
 * move aside, if the whole exchange pays. No single move would undo the shuffles that splitting leaves at the end of a loop.
 */
final class Recolouring {
    private static final int ROUNDS = 3;

    /** How long a chain of webs may be in which each turns out the next. */
    private static final int DEEPEST = 2;

    private static final int MOST_IN_THE_WAY = 4;
    private static final int CHOICES = 2;
    private static final double LEAST_GAIN = 1e-4;
    private static final double FAILED = Double.POSITIVE_INFINITY;

    private record Change(Web web, int register) {}

    private final Colouring colouring;

    /** The registers that webs had before the exchange that is being tried. */
    private final List<Change> journal = new ArrayList<>();

    private Recolouring(Colouring colouring) {
        this.colouring = colouring;
    }

    static void run(Colouring colouring, List<Web> webs) {
        Recolouring pass = new Recolouring(colouring);
        List<Web> busiestFirst = new ArrayList<>(webs);
        busiestFirst.sort((a, b) -> Double.compare(b.traffic, a.traffic));
        boolean hasGained = true;
        for (int round = 0; round < ROUNDS && hasGained; round++) {
            hasGained = false;
            for (Web web : busiestFirst) {
                hasGained |= web.register != Web.UNPLACED && colouring.hasLooseLink(web) && pass.improve(web);
            }
        }
    }

    private boolean improve(Web web) {
        double before = lift(web);
        boolean pays = settle(web, before - LEAST_GAIN, DEEPEST) != FAILED;
        if (!pays) {
            undo(0);
        }
        journal.forEach(change -> colouring.noteUse(change.web()));
        journal.clear();
        return pays;
    }

    /** Takes the web's register away, and gives what it cost there. */
    private double lift(Web web) {
        int register = web.register;
        put(web, Web.UNPLACED);
        colouring.weigh(web);
        return colouring.costOf(register);
    }

    /** Gives the web a register, and gives the cost of all that changed, which is below the limit. */
    private double settle(Web web, double limit, int depth) {
        List<Colouring.Offer> offers = colouring.offers(web);
        int tries = depth == 0 ? 0 : CHOICES;
        for (Colouring.Offer offer : offers) {
            if (offer.cost() >= limit) {
                break;
            } else if (offer.isFree()) {
                put(web, offer.register());
                return offer.cost();
            } else if (tries-- > 0) {
                int mark = journal.size();
                double cost = displace(web, offer.register(), limit, depth);
                if (cost < limit) {
                    return cost;
                }
                undo(mark);
            }
        }
        return FAILED;
    }

    private double displace(Web web, int register, double limit, int depth) {
        List<Web> inTheWay = colouring.inTheWay(web, register);
        if (inTheWay.size() > MOST_IN_THE_WAY || journal.stream().anyMatch(change -> inTheWay.contains(change.web()))) {
            return FAILED;
        }
        double cost = 0;
        for (Web other : inTheWay) {
            cost -= lift(other);
        }
        colouring.weigh(web);
        cost += colouring.costOf(register);
        put(web, register);
        for (int i = 0; i < inTheWay.size() && cost != FAILED; i++) {
            cost += settle(inTheWay.get(i), i == inTheWay.size() - 1 ? limit - cost : FAILED, depth - 1);
        }
        return cost;
    }

    private void put(Web web, int register) {
        journal.add(new Change(web, web.register));
        web.register = register;
    }

    private void undo(int mark) {
        while (journal.size() > mark) {
            Change change = journal.remove(journal.size() - 1);
            change.web().register = change.register();
        }
    }
}

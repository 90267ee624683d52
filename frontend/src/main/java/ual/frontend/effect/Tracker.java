package ual.frontend.effect;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.effect.Findings.Branch;
import ual.frontend.source.Span;

/** Follows the depth of one stack along the paths of one function, and holds it against what is declared. */
final class Tracker {
    /** Beyond this a depth is no longer followed, as calls that double it would soon overflow an integer. */
    private static final int DEEPEST = 1 << 20;

    final Findings findings;
    private final Shared stack;
    private final @Nullable Declaration declaration;
    private final @Nullable Integer depthAtEntry;
    private final List<Arrival> exits = new ArrayList<>();
    private final List<Diagnostic> underflows = new ArrayList<>();
    private @Nullable Depth depth = Depth.ENTRY;
    private @Nullable Branch branch;
    private @Nullable Reach deepest;
    private int eras;
    private int surelyTakes = Integer.MAX_VALUE;
    private int results;

    /** A path that ends where others do. */
    record Arrival(Depth depth, Branch by) {}

    private record Reach(int items, Span at, @Nullable Branch branch) {}

    /**
     * Starts at a function's entry.
     *
     * @param depthAtEntry known only for what runs first: the initializers and {@code main}
     */
    Tracker(Shared stack, Findings findings, @Nullable Declaration declaration, @Nullable Integer depthAtEntry) {
        this.stack = stack;
        this.findings = findings;
        this.declaration = declaration;
        this.depthAtEntry = depthAtEntry;
    }

    /** Null where no path arrives. */
    @Nullable
    Depth depth() {
        return depth;
    }

    void resume(@Nullable Depth from) {
        depth = from;
    }

    /** Names the branch that is being followed, and gives the one around it. */
    @Nullable
    Branch enter(@Nullable Branch inner) {
        Branch outer = branch;
        branch = inner;
        return outer;
    }

    /** Ends the current path at a meeting place. */
    void arrive(List<Arrival> place, Branch by) {
        if (depth != null) {
            place.add(new Arrival(depth, by));
        }
        depth = null;
    }

    void apply(int takes, int change, Span at) {
        apply(new Effect(true, true, takes, change, takes, 0), at);
    }

    void apply(Effect effect, Span at) {
        if (depth == null) {
            return;
        }
        int taken = depth.surelyTaken();
        if (depth.isKnown()) {
            taken = Math.max(taken, effect.surelyTakes() - depth.offset());
            int reach = effect.takes() - depth.offset();
            if (effect.takes() > 0 && reach > (deepest == null ? 0 : deepest.items)) {
                deepest = new Reach(reach, at, branch);
            }
            if (depthAtEntry != null && taken > depthAtEntry && depth.surelyTaken() <= depthAtEntry) {
                underflows.add(findings.underflow(at, effect.surelyTakes(), depthAtEntry + depth.offset()));
            }
        }
        depth = new Depth(depth.era(), depth.offset() + effect.change(), taken);
        if (!effect.returns()) {
            mayStop();
            depth = null;
        } else if (!effect.isKnown() || Math.abs(depth.offset()) > DEEPEST || effect.takes() > DEEPEST) {
            loseTrack();
        }
    }

    /** The function may get no further than here, so what it takes later is not sure to be taken. */
    void mayStop() {
        if (depth != null) {
            surelyTakes = Math.min(surelyTakes, depth.surelyTaken());
        }
    }

    void clear(Span at) {
        if (depth != null) {
            findings.clears(at, branch);
            if (depthAtEntry != null && depth.surelyTaken() <= depthAtEntry) {
                depth = new Depth(0, -depthAtEntry, depth.surelyTaken());
            } else {
                loseTrack();
            }
        }
    }

    void loseTrack() {
        if (depth != null) {
            depth = new Depth(++eras, 0, depth.surelyTaken());
        }
    }

    /** Goes on from where the paths meet. */
    void join(List<Arrival> arrivals, boolean warns) {
        if (arrivals.isEmpty()) {
            depth = null;
            return;
        }
        Arrival last = arrivals.get(arrivals.size() - 1);
        boolean level = true;
        int taken = Integer.MAX_VALUE;
        for (Arrival arrival : arrivals) {
            taken = Math.min(taken, arrival.depth.surelyTaken());
            if (warns && level && arrival.depth.era() == last.depth.era() && !arrival.depth.isLevelWith(last.depth)) {
                findings.unevenBranches(
                        arrival.by.at(), arrival.by, last.by, arrival.depth.offset() - last.depth.offset());
            }
            level &= arrival.depth.isLevelWith(last.depth);
        }
        depth = new Depth(last.depth.era(), last.depth.offset(), taken);
        if (!level) {
            loseTrack();
        }
    }

    /** How much has been found so far, for {@link #endLoop}. */
    Progress progress() {
        return new Progress(depth, exits.size());
    }

    record Progress(@Nullable Depth depth, int exits) {}

    /**
     * Goes on after a loop, of which one round has been followed. That stands for every round only if all ways back to
     * the top arrive level with it.
     */
    void endLoop(Progress top, List<Arrival> rounds, List<Arrival> leaving, Span at) {
        boolean balanced = true;
        for (Arrival round : rounds) {
            if (top.depth != null && balanced && !round.depth.isLevelWith(top.depth)) {
                balanced = false;
                if (round.depth.era() == top.depth.era()) {
                    findings.unevenLoop(at, round.depth.offset() - top.depth.offset());
                }
            }
        }
        if (leaving.isEmpty()) {
            rounds.forEach(round -> surelyTakes = Math.min(surelyTakes, round.depth.surelyTaken()));
        }
        join(leaving, balanced);
        if (!balanced) {
            loseTrack();

            List<Arrival> inside = exits.subList(top.exits, exits.size());
            inside.replaceAll(exit -> new Arrival(new Depth(++eras, 0, exit.depth.surelyTaken()), exit.by));
        }
    }

    /** Leaves the function with that many results. */
    void exit(int count, Branch by) {
        if (depth == null) {
            return;
        }
        results = exits.isEmpty() || results == count ? count : Effect.VARIES;
        if (declaration != null && depth.isKnown() && depth.offset() != declaration.change(stack)) {
            findings.imbalance(by.at(), branch, depth.offset() - declaration.change(stack));
        }
        mayStop();
        arrive(exits, branch == null ? by : branch);
    }

    /** The effect that callers see: the declared one if there is one. */
    Effect finish() {
        join(exits, declaration == null && depthAtEntry == null);
        int takes = deepest == null ? 0 : deepest.items;
        int sure = surelyTakes == Integer.MAX_VALUE ? 0 : surelyTakes;
        if (declaration != null && deepest != null && takes > declaration.takes(stack)) {
            findings.tooDeep(deepest.at, deepest.branch, takes - declaration.takes(stack));
        }
        if (depthAtEntry != null && sure > depthAtEntry) {
            findings.underflows().addAll(underflows);
        }
        if (declaration != null) {
            return new Effect(depth != null, true, declaration.takes(stack), declaration.change(stack), sure, results);
        }
        return depth == null
                ? new Effect(false, true, takes, 0, sure, 0)
                : new Effect(true, depth.isKnown(), takes, depth.isKnown() ? depth.offset() : 0, sure, results);
    }
}

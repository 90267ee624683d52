package ual.backend.m6502.check;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.backend.m6502.isa.Resource;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;

/**
 * Checks any optimisation of finished instructions that keeps the order of their effects. It runs the old and the new code
 * side by side on unknown values, and follows both ways of each branch, assuming what the branch shows. The two must store
 * the same, make the same calls with the same arguments, and return the same.
 *
 * <p>An assumption does not reach what was computed before it, so the two may only seem to differ. A difference counts if
 * it is still there when the path is run again with all its assumptions made from the start.
 */
public final class PeepholeCheck {
    /** How many items a walk goes on for in code that others have seen, to show what it has brought there. */
    private static final int PATIENCE = 32;
    /** How often a loop is gone round again because its counter is known, to get at the code after it. */
    private static final int MOST_LAPS = 16;

    private static final int MOST_REPLAYS = 16;
    /** How many more items the new code may run to get where the old has. */
    private static final int SLACK = 4096;

    /** One path through both versions. */
    private static final class Walk {
        final Cursor old;
        final Cursor now;
        int patience = PATIENCE;
        int clock;

        @Nullable
        String fault;

        Walk(Cursor old, Cursor now) {
            this.old = old;
            this.now = now;
        }
    }

    /** A walk that has yet to be told that its flag is set. */
    private record Fork(Walk walk, int assumptionCount) {}

    private final String name;
    private final Cursor.Code old;
    private final Cursor.Code now;
    private final Terms terms = new Terms();
    private final BitSet seen = new BitSet();
    private final BitSet forked = new BitSet();
    private final BitSet lastAnswers = new BitSet();
    private final int[] laps;

    private PeepholeCheck(String name, List<Item> original, List<Item> optimised) {
        this.name = name;
        old = Cursor.Code.of(original);
        now = Cursor.Code.of(optimised);
        laps = new int[original.size()];
    }

    /** The entrances are the labels that jump tables lead to. */
    public static void run(String name, List<Item> original, List<Item> optimised, Set<Label> entrances) {
        PeepholeCheck check = new PeepholeCheck(name, original, optimised);
        check.explore(0, 0);
        for (int i = 0; i < original.size() && !entrances.isEmpty(); i++) {
            if (original.get(i) instanceof Label label && entrances.contains(label)) {
                check.explore(i, Objects.requireNonNull(check.now.positions().get(label), "an entrance is lost"));
            }
        }
    }

    private Walk start(int inOld, int inNew) {
        return new Walk(
                new Cursor(old, inOld, new SymbolicProcessor(terms)),
                new Cursor(now, inNew, new SymbolicProcessor(terms)));
    }

    private void explore(int inOld, int inNew) {
        terms.retract(0);
        Deque<Fork> forks = new ArrayDeque<>();
        Walk walk = start(inOld, inNew);
        while (true) {
            while (advance(walk, Integer.MAX_VALUE) && walk.patience > 0) {
                int position = walk.old.position();
                if (!forked.get(position)) {
                    forked.set(position);
                    Walk other = new Walk(walk.old.copy(), walk.now.copy());
                    other.clock = walk.clock;
                    forks.push(new Fork(other, terms.assumptionCount()));
                    answer(walk, false);
                } else {
                    // Mostly straight on, since a branch that is taken often leads to a fault.
                    boolean takes = walk.clock % 4 == 0;
                    answer(walk, takes == Processor.isTaken(walk.old.next().mnemonic(), 1));
                }
            }
            if (walk.fault != null) {
                confirm(inOld, inNew, walk.clock);
            }
            if (forks.isEmpty()) {
                return;
            }
            Fork fork = forks.pop();
            terms.retract(fork.assumptionCount());
            walk = fork.walk();
            answer(walk, true);
        }
    }

    /** A branch on a value that the assumptions have changed is asked anew, and gets the answer that it had. */
    private void confirm(int inOld, int inNew, int clock) {
        for (int replay = 0; replay < MOST_REPLAYS; replay++) {
            int known = terms.assumptionCount();
            Walk walk = start(inOld, inNew);
            while (advance(walk, clock)) {
                answer(walk, lastAnswers.get(walk.old.position()));
            }
            if (walk.fault == null) {
                return;
            }
            if (terms.assumptionCount() == known) {
                throw new IllegalStateException(
                        "bad optimisation of " + name + ", by item " + walk.old.position() + ": " + walk.fault);
            }
        }
    }

    private void answer(Walk walk, boolean isSet) {
        Cursor asking = walk.old;
        Mnemonic branch = asking.next().mnemonic();
        lastAnswers.set(walk.old.position(), isSet);
        if (isSet && (branch == Mnemonic.BEQ || branch == Mnemonic.BNE)) {
            terms.assume(asking.processor.get(Resource.RESULT), 0);
        } else {
            terms.assume(asking.processor.flagOf(branch), isSet ? 1 : 0);
        }
    }

    /** Runs both up to a branch that needs an answer, and says whether there is one. Only a replay has a deadline. */
    private boolean advance(Walk walk, int deadline) {
        while (true) {
            int started = walk.clock;
            if (!(deadline == Integer.MAX_VALUE ? runOld(walk) : rerunOld(walk, deadline))) {
                return false;
            }
            for (int left = walk.clock - started + SLACK; walk.now.step(); left--) {
                if (left == 0) {
                    return false;
                }
            }
            SymbolicProcessor first = walk.old.processor;
            SymbolicProcessor second = walk.now.processor;
            boolean asks = walk.old.next().isBranch();
            if (first.effects() != second.effects() && (!asks || first.effectCount() == second.effectCount())) {
                walk.fault = "it stores something else";
            } else if (asks) {
                return true;
            } else {
                walk.fault = compareLeaving(walk.old, walk.now);
            }
            Instruction call = walk.old.next();
            if (walk.fault != null || call.endsFlow() || walk.patience <= 0) {
                return false;
            }
            walk.old.call(call.writes());
            walk.now.call(call.writes());
        }
    }

    /** Says whether it came to a stop, and did not give up in a loop. */
    private boolean runOld(Walk walk) {
        int from = walk.old.position();
        boolean wasAsked = true;
        while (walk.old.step()) {
            int to = walk.old.position();
            walk.clock++;
            walk.patience = seen.get(from) ? walk.patience - 1 : PATIENCE;
            seen.set(from);
            if (to <= from && !wasAsked && laps[from]++ < MOST_LAPS) {
                walk.patience = from - to + PATIENCE;
            } else if (to <= from && walk.patience <= 0) {
                return false;
            }
            from = to;
            wasAsked = false;
        }
        return true;
    }

    private static boolean rerunOld(Walk walk, int deadline) {
        while (walk.clock <= 2 * deadline + PATIENCE) {
            if (!walk.old.step()) {
                return true;
            }
            walk.clock++;
        }
        return false;
    }

    /** Both have stopped at a call, a return, a jump through a table, or the end. */
    private static @Nullable String compareLeaving(Cursor first, Cursor second) {
        Instruction one = first.next();
        Instruction other = second.next();
        boolean isTailCall =
                one.mnemonic() == Mnemonic.JSR && other.mnemonic() == Mnemonic.JMP && !one.is(Instruction.NEEDS_RETURN);
        if ((one.mnemonic() != other.mnemonic() && !isTailCall)
                || one.is(Instruction.DISPATCHES) != other.is(Instruction.DISPATCHES)
                || !one.operand().equals(other.operand())) {
            return "it goes somewhere else";
        }
        int passed = one.reads() | (one.is(Instruction.DISPATCHES) ? Resource.REGISTERS : 0);
        for (int resource = Resource.A;
                resource <= Resource.OVERFLOW && one.mnemonic() != Mnemonic.BRK;
                resource *= 2) {
            if ((passed & resource) != 0 && first.processor.get(resource) != second.processor.get(resource)) {
                return "it passes something else in " + Resource.nameOf(resource);
            }
        }
        return Objects.equals(first.processor.stack, second.processor.stack) ? null : "it pushes something else";
    }
}

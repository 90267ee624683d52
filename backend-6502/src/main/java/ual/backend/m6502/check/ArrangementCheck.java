package ual.backend.m6502.check;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.Routine;
import ual.backend.m6502.bytes.Signature;
import ual.backend.m6502.bytes.Step;

/**
 * Checks passes that move, merge and drop steps, but keep the branches. It runs the routine on made-up values before and
 * after, and takes every exit whatever its condition says, so no block stays untried. At each branch and each end the two
 * runs must have done the same to the world, and want the same exit.
 *
 * <p>That a step stays in range is true only of the real values, where the step first stood. So no such step may run
 * where it had not run before.
 */
public final class ArrangementCheck {
    /** How many branches a walk goes on for among blocks that others have seen, to show what it has brought there. */
    private static final int PATIENCE = 3;

    /** One for each run. A wrong carry shows in every other, and a wrong guess that two indexes differ in fewer. */
    private static final List<Integer> FAVOURITES = List.of(World.NO_FAVOURITE, World.NO_FAVOURITE, 0, 0, 0xFF);

    /** What a walk has done up to a branch or an end; the steps that stay in range are given by number. */
    private record Observation(ByteBlock block, long digest, int exit, BitSet promises) {}

    private record Walk(StepMachine machine, ByteBlock block, BitSet promises, int patience) {}

    private final Routine routine;
    private final Set<Signature> stackRoutines;
    private final Terms terms = new Terms();
    private final Map<Step, Integer> promises = new HashMap<>();
    private final List<Observation> expected;

    /** Observes the routine as it is now. Calls of the {@code stackRoutines} only move what has been pushed. */
    public ArrangementCheck(Routine routine, Set<Signature> stackRoutines) {
        this.routine = routine;
        this.stackRoutines = stackRoutines;
        expected = observe(false);
    }

    /** Observes it again. By now it must save its cells round a recursive call. */
    public void compare() {
        List<Observation> actual = observe(true);
        for (int i = 0; i < Math.min(expected.size(), actual.size()); i++) {
            Observation old = expected.get(i);
            Observation now = actual.get(i);
            BitSet early = (BitSet) now.promises().clone();
            early.andNot(old.promises());
            require(old.digest() == now.digest(), now.block(), "it stores, passes or returns something else");
            require(old.exit() == now.exit(), now.block(), "it branches another way");
            require(early.isEmpty(), now.block(), "a step keeps its range ahead of the tests that it rests on");
        }
        require(expected.size() == actual.size(), routine.blocks().get(0), "it has other branches");
    }

    private void require(boolean condition, ByteBlock block, String fault) {
        if (!condition) {
            throw new IllegalStateException(
                    "bad arrangement of " + routine.signature().name() + ", by block " + block.number() + ": " + fault);
        }
    }

    private List<Observation> observe(boolean recursionDestroys) {
        List<Observation> observations = new ArrayList<>();
        Random random = new Random(0);
        for (int favourite : FAVOURITES) {
            World world = new World(random.nextLong(), favourite);
            StepMachine machine =
                    new StepMachine(terms, world, new byte[routine.cells().size()], true);
            Deque<Walk> walks = new ArrayDeque<>();
            walks.push(new Walk(machine, routine.blocks().get(0), new BitSet(), PATIENCE));
            BitSet forked = new BitSet();
            while (!walks.isEmpty()) {
                Walk walk = walks.pop();
                ByteBlock last = runToBranch(walk, recursionDestroys);
                StepMachine ended = walk.machine();
                if (last.exits().size() != 1) {
                    observations.add(new Observation(last, ended.world.digest(), ended.exitOf(last), walk.promises()));
                    fork(walk, last, !forked.get(last.number()), random, walks);
                    forked.set(last.number());
                }
            }
        }
        return observations;
    }

    /** Gives the last block that ran, which has one exit only in a loop that has no branch. */
    private ByteBlock runToBranch(Walk walk, boolean recursionDestroys) {
        StepMachine machine = walk.machine();
        ByteBlock block = walk.block();
        for (int left = routine.blocks().size(); ; left--) {
            for (Step step : block.steps()) {
                if (step.staysInRange()) {
                    walk.promises().set(promises.computeIfAbsent(step, key -> promises.size()));
                }
                if (step.kind() != Step.Kind.CALL || !stackRoutines.contains(step.callee())) {
                    machine.run(step);
                }
                if (recursionDestroys && routine.recursesAt(step)) {
                    destroyCells(machine.cells, step);
                }
            }
            if (block.exits().size() != 1 || left == 0) {
                return block;
            }
            machine.take(block.exits().get(0));
            block = block.exits().get(0).target();
        }
    }

    private static void destroyCells(byte[] cells, Step call) {
        for (int i = 0; i < cells.length; i++) {
            cells[i]++;
        }
        call.forEachDefinition(cell -> cells[cell.number()]--);
    }

    private static void fork(Walk walk, ByteBlock block, boolean isNew, Random random, Deque<Walk> walks) {
        List<ByteBlock.Exit> exits = block.exits();
        if (!isNew && !exits.isEmpty()) {
            exits = walk.patience() == 0 ? List.of() : List.of(likelyExit(exits, random));
        }
        for (int i = 0; i < exits.size(); i++) {
            walks.push(new Walk(
                    i == 0 ? walk.machine() : walk.machine().copy(),
                    exits.get(i).target(),
                    (BitSet) walk.promises().clone(),
                    isNew ? PATIENCE : walk.patience() - 1));
        }
    }

    /** Half of all exits lead to a fault, which would show nothing. */
    private static ByteBlock.Exit likelyExit(List<ByteBlock.Exit> exits, Random random) {
        ByteBlock.Exit best = exits.get(0);
        double most = -1;
        for (ByteBlock.Exit exit : exits) {
            double weight = exit.target().frequency() * random.nextDouble();
            best = weight > most ? exit : best;
            most = Math.max(most, weight);
        }
        return best;
    }
}

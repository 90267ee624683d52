package ual.backend.m6502.arrange;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.Routine;
import ual.backend.m6502.bytes.Signature;
import ual.backend.m6502.bytes.Step;
import ual.backend.m6502.bytes.Step.Kind;
import ual.ir.Place;

/**
 * Keeps the calls within the hardware stack's 256 bytes.
 *
 * <p>A guard makes sure that the stack pointer is at or above a floor, by moving older bytes to RAM if need be. Every
 * path to a recursive call has one, and so has every so many levels of a deep chain of plain calls. The floor leaves
 * room for the most that can be pushed between one guard and the next, and for the machine's own routines.
 */
public final class StackGuards {
    /** For the ROM's routines, its interrupt, and the few bytes that a jump table, a move or the call of a shared run pushes. */
    private static final int RESERVED = 56;
    /** A program that pushes no more than this needs no guards. */
    private static final int ROOM_AT_START = 0xE8 - RESERVED;

    private static final int INTERRUPT_FRAME = 16;
    private static final int MOST_UNGUARDED = 16;
    private static final int RETURN_ADDRESS = 2;

    /** What a routine pushes before its first guard. */
    private final Map<Signature, Integer> exposed = new HashMap<>();

    private int deepestChain;
    private int mostBetweenGuards;
    private boolean isRecursive;
    private boolean hasHandlers;
    private boolean areInHandlers;

    /** Adds the guards to the routines, which come with callees first. */
    public StackGuards(List<Routine> routines) {
        for (Routine routine : routines) {
            isRecursive |= routine.signature().isInCycleWith(routine.signature());
            hasHandlers |= routine.isInterrupting();
            int depth = deepestCall(routine, true);
            exposed.put(routine.signature(), depth);
            deepestChain = Math.max(deepestChain, depth);
        }
        if (!areNeeded()) {
            return;
        }
        for (Routine routine : routines) {
            int depth = Math.max(RETURN_ADDRESS, deepestCall(routine, false));
            if (depth > MOST_UNGUARDED) {
                routine.blocks().get(0).steps().add(1, guard());
                depth = RETURN_ADDRESS;
            }
            exposed.put(routine.signature(), depth);
            guardRecursion(routine);
        }
        for (Routine routine : routines) {
            areInHandlers |=
                    routine.isInterrupting() && routine.blocks().stream().anyMatch(StackGuards::isGuarded);
            mostBetweenGuards = Math.max(mostBetweenGuards, mostPushed(routine) + deepestCall(routine, true));
        }
    }

    public boolean areNeeded() {
        return isRecursive || withInterrupt(deepestChain) > ROOM_AT_START;
    }

    public boolean isRecursive() {
        return isRecursive;
    }

    /** The least stack pointer that a guard lets pass. */
    public int floor() {
        return RESERVED + withInterrupt(mostBetweenGuards);
    }

    /** A handler may push as much again. */
    private int withInterrupt(int bytes) {
        return hasHandlers ? 2 * bytes + INTERRUPT_FRAME : bytes;
    }

    /** Whether an interrupt handler can move bytes to RAM. */
    public boolean areInHandlers() {
        return areInHandlers;
    }

    /** The most bytes of return addresses in a chain of calls that goes round no cycle. */
    public int deepestChain() {
        return deepestChain;
    }

    private static boolean isGuarded(ByteBlock block) {
        return block.steps().stream().anyMatch(step -> step.kind() == Kind.GUARD);
    }

    private static Step guard() {
        return new Step(Kind.GUARD, Step.Carry.CLEAR, List.of(), Place.NOWHERE);
    }

    private int deepestCall(Routine routine, boolean countsRecursion) {
        int deepest = 0;
        for (ByteBlock block : routine.blocks()) {
            for (Step step : block.steps()) {
                if (step.kind() == Kind.CALL && (countsRecursion || !routine.recursesAt(step))) {
                    deepest = Math.max(deepest, RETURN_ADDRESS + exposed.getOrDefault(step.callee(), 0));
                }
            }
        }
        return deepest;
    }

    private static int mostPushed(Routine routine) {
        int most = 0;
        for (ByteBlock block : routine.blocks()) {
            int pushed = 0;
            for (Step step : block.steps()) {
                pushed += step.kind() == Kind.PUSH ? 1 : step.kind() == Kind.PULL ? -1 : 0;
                most = Math.max(most, pushed);
            }
        }
        return Math.min(most, StackRoutines.CHUNK);
    }

    /** As late as possible, so that the calls that end the recursion have none; but once for a whole loop. */
    private static void guardRecursion(Routine routine) {
        List<List<ByteBlock>> predecessors = routine.predecessors();
        BitSet wanting = new BitSet();
        for (ByteBlock block : routine.blocks()) {
            if (block.steps().stream().anyMatch(routine::recursesAt)) {
                ByteBlock.Loop outermost = block.loop();
                while (outermost != null && outermost.parent() != null) {
                    outermost = outermost.parent();
                }
                wanting.set(block.number());
                if (outermost != null) {
                    markEntrances(outermost, routine, wanting);
                }
            }
        }
        BitSet reachedUnguarded = new BitSet();
        reachedUnguarded.set(0, !isGuarded(routine.blocks().get(0)));
        boolean changed = true;
        while (changed) {
            changed = false;
            for (ByteBlock block : routine.blocks()) {
                for (ByteBlock from : predecessors.get(block.number())) {
                    boolean passes = reachedUnguarded.get(from.number()) && !wanting.get(from.number());
                    changed |= passes && !reachedUnguarded.get(block.number());
                    reachedUnguarded.set(block.number(), passes || reachedUnguarded.get(block.number()));
                }
            }
        }
        wanting.and(reachedUnguarded);
        wanting.stream().forEach(number -> routine.blocks().get(number).steps().add(number == 0 ? 1 : 0, guard()));
    }

    private static void markEntrances(ByteBlock.Loop loop, Routine routine, BitSet marks) {
        for (ByteBlock block : routine.blocks()) {
            for (ByteBlock.Exit exit : block.exits()) {
                if (!loop.contains(block) && loop.contains(exit.target())) {
                    marks.set(block.number());
                }
            }
        }
    }
}

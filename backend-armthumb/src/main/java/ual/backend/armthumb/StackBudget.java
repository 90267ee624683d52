package ual.backend.armthumb;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import ual.backend.armthumb.flow.Finishing.Finished;
import ual.codegen.assembly.Symbol;
import ual.codegen.link.StackNeed;
import ual.ir.Function;
import ual.ir.Program;

/**
 * Works out how much stack a program needs.
 *
 * <p>A function's <i>unchecked depth</i> is the most that a call of it can push before some function compares sp with
 * its bound. For a recursive function that is only what its frameless paths jump to. The bound lies above the limit by
 * the most that any recursive function can push between its check and the next, by the deepest interrupt, and by an exception's
 * frame, which the core pushes onto whatever the stack holds.
 */
final class StackBudget {
    /** Eight registers, and a word that aligns them to eight bytes. */
    static final int EXCEPTION_FRAME = 36;

    private final Set<Symbol> recursive;
    private int deepestInterrupt;
    private final Map<Symbol, Finished> recursiveFunctions = new HashMap<>();
    private final Map<Symbol, Integer> uncheckedDepths = new HashMap<>();

    StackBudget(Set<Symbol> recursive) {
        this.recursive = recursive;
    }

    /** Callees come first, except within a cycle. */
    void add(Finished function) {
        Symbol symbol = function.routine().symbol();
        boolean isRecursive = recursive.contains(symbol);
        int deepest = 0;
        for (Symbol callee : function.callees()) {
            deepest = Math.max(deepest, isRecursive && recursive.contains(callee) ? 0 : uncheckedDepth(callee));
        }
        uncheckedDepths.put(symbol, deepest + (isRecursive ? 4 : function.stackBytes()));
        if (isRecursive) {
            recursiveFunctions.put(symbol, function);
        }
    }

    /** Adds an interrupt, whose handler has been added. A hard fault may come on top of it. */
    void addInterrupt(Symbol handler, int savedBytes) {
        deepestInterrupt = Math.max(deepestInterrupt, EXCEPTION_FRAME + savedBytes + uncheckedDepth(handler));
    }

    /** The helper routines are not added; none pushes more than the signed division. */
    private int uncheckedDepth(Symbol symbol) {
        return uncheckedDepths.getOrDefault(symbol, DivisionRoutines.STACK_BYTES);
    }

    boolean hasRecursion() {
        return !recursive.isEmpty();
    }

    /** How far the bound of sp lies above the stack's limit. */
    int margin() {
        int most = 0;
        for (Finished function : recursiveFunctions.values()) {
            for (Symbol callee : function.callees()) {
                most = Math.max(most, function.stackBytes() + uncheckedDepth(callee));
            }
        }
        return most + deepestInterrupt + EXCEPTION_FRAME;
    }

    StackNeed need(Program program, int ramBytes) {
        int deepest = 0;
        for (Function root : program.roots()) {
            deepest = Math.max(deepest, uncheckedDepth(Symbol.of(root)));
        }
        return new StackNeed(deepest + margin(), hasRecursion() ? ramBytes : 0);
    }
}

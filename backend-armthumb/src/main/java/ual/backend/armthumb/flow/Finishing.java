package ual.backend.armthumb.flow;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import ual.backend.armthumb.instruction.Core;
import ual.backend.armthumb.instruction.Operation;
import ual.backend.armthumb.instruction.Routine;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Symbol;
import ual.ir.Goal;

/**
 * Takes a function from allocated code to a routine.
 *
 * @param staticSlots where the allocator's static slots start
 * @param overflow where a recursive function goes when the stack is full
 * @param naming gives an address its name back
 */
public record Finishing(
        Goal goal,
        Core core,
        Symbol staticSlots,
        Symbol overflow,
        Predicate<Symbol> isRecursive,
        UnaryOperator<Expression> naming) {
    private static final int SHARING_ROUNDS = 8;

    /**
     * A routine and its use of the stack.
     *
     * @param stackBytes the most that it pushes itself
     * @param callees all that it calls or jumps to
     */
    public record Finished(Routine routine, int stackBytes, List<Symbol> callees) {}

    public Finished finish(Code code) {
        Jumps.simplify(code);
        Relays.expand(code, staticSlots);
        simplify(code);
        Sinking.run(code);
        simplify(code);
        Speculation.run(code);
        Jumps.simplify(code);
        int frameBytes = Frames.build(code, goal, overflow, isRecursive);
        Jumps.simplify(code);
        for (int round = 0; goal == Goal.SIZE && round < SHARING_ROUNDS && Jumps.shareEndings(code); round++) {
            Jumps.simplify(code);
        }
        BlockOrder.arrange(code, goal);
        if (goal == Goal.SPEED) {
            BlockOrder.copyShortTargets(code);
            Islands.place(code);
        }
        ForwardWalk.run(code, Redundancy::ofFlags);
        ForwardWalk.run(code, ConstantLoads::derive);
        boolean hasTailCall = code.blocks().stream().anyMatch(block -> block.exit() instanceof Exit.Tail);
        int stackBytes = frameBytes + code.pushedBytes() + (hasTailCall ? 4 : 0);
        return new Finished(Linearisation.write(code, this), stackBytes, callees(code));
    }

    private static void simplify(Code code) {
        ForwardWalk.run(code, (operation, contents, live) -> Redundancy.ofValues(operation, contents));
        Peepholes.run(code);
        Jumps.simplify(code);
    }

    private static List<Symbol> callees(Code code) {
        List<Symbol> callees = new ArrayList<>();
        for (BasicBlock block : code.blocks()) {
            for (Line line : block.lines()) {
                if (line.operation() instanceof Operation.Call call) {
                    callees.add(call.target());
                }
            }
            if (block.exit() instanceof Exit.Leave leave) {
                callees.add(leave.target());
            } else if (block.exit() instanceof Exit.Tail tail) {
                callees.add(tail.target());
            }
        }
        return callees;
    }
}

package ual.backend.armthumb.flow;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import ual.backend.armthumb.instruction.Branch;
import ual.backend.armthumb.instruction.Core;
import ual.backend.armthumb.instruction.LiteralPools;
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
 * @param isChecked whether to prove each pass right
 */
public record Finishing(
        Goal goal,
        Core core,
        Symbol staticSlots,
        Symbol overflow,
        Predicate<Symbol> isRecursive,
        UnaryOperator<Expression> naming,
        boolean isChecked) {

    /**
     * A routine and its use of the stack.
     *
     * @param stackBytes the most that it pushes itself
     * @param callees all that it calls or jumps to
     */
    public record Finished(Routine routine, int stackBytes, List<Symbol> callees) {}

    /** Asks for the function a second time if it turns out to need far jumps, which change its frame. */
    public Finished finish(Supplier<Code> source) {
        Code code = source.get();
        Finished finished = finish(code, false);
        boolean returns = code.blocks().stream()
                .anyMatch(block -> block.exit() instanceof Exit.Return || block.exit() instanceof Exit.Tail);
        return returns && LiteralPools.greatestSize(finished.routine()) > Branch.REACH
                ? finish(source.get(), true)
                : finished;
    }

    private Finished finish(Code code, boolean hasFarJumps) {
        Checks checks = new Checks(isChecked, code, staticSlots);
        checks.samePaths("simplifying", () -> Jumps.simplify(code));
        improve(code, checks, "relays and peepholes", () -> {
            Relays.expand(code, staticSlots);
            dropRedundant(code);
        });
        improve(code, checks, "sinking and peepholes", () -> {
            Sinking.run(code);
            dropRedundant(code);
        });
        improve(code, checks, "speculation", () -> Speculation.run(code));
        int frameBytes = Frames.build(code, goal, overflow, isRecursive, hasFarJumps);
        checks.framed(frameBytes);
        checks.samePaths("arranging", () -> arrange(code));
        checks.sameEffects("frames, flags and constants", () -> {
            ForwardWalk.run(code, Redundancy::ofFlags);
            ForwardWalk.run(code, ConstantLoads::derive);
            ConstantLoads.expand(code, core, goal);
        });
        boolean hasTailCall = code.blocks().stream().anyMatch(block -> block.exit() instanceof Exit.Tail);
        int stackBytes = frameBytes + code.pushedBytes() + (hasTailCall ? 4 : 0);
        return new Finished(Linearisation.write(code, this), stackBytes, callees(code));
    }

    private static void improve(Code code, Checks checks, String name, Runnable passes) {
        checks.sameEffects(name, passes);
        checks.samePaths("simplifying", () -> Jumps.simplify(code));
    }

    private static void dropRedundant(Code code) {
        ForwardWalk.run(code, (operation, contents, live) -> Redundancy.ofValues(operation, contents));
        Peepholes.run(code);
    }

    private void arrange(Code code) {
        Jumps.simplify(code);

        BlockOrder.arrange(code, goal);
        if (goal == Goal.SPEED) {
            BlockOrder.copyShortTargets(code);
        }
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

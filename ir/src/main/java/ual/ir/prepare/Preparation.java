package ual.ir.prepare;

import java.util.Set;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Level;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Program;
import ual.ir.graph.CallGraph;
import ual.ir.loop.Preheaders;
import ual.ir.pass.DeadCode;
import ual.ir.pass.FlowSimplifier;
import ual.ir.pass.UnusedSymbols;

/**
 * The steps from {@link Level#MEMORY} to {@link Level#MACHINE}. Ranges are inferred once, while counted loops still show
 * their bounds; each later step gives ranges to the values that it makes, and moves none above the tests that they rest on.
 */
public final class Preparation {
    private Preparation() {}

    public static void run(Program program, Machine machine, Goal goal) {
        CallGraph calls = new CallGraph(program);
        if (calls.bottomUp().stream().noneMatch(calls::isRecursive)) {
            program.setOverflowHandler(null);
        }
        UnusedSymbols.remove(program);
        Ranges ranges = Ranges.infer(program, machine);
        for (Function function : program.functions()) {
            function.blocks().forEach(block -> block.instructions().removeIf(each -> each.op() == Op.ASSUME));
            FlowSimplifier.run(function, Set.of());
            if (goal != Goal.PLAIN && Chains.toSwitches(function, ranges)) {
                FlowSimplifier.run(function, Set.of());
            }
            RangeTests.merge(function, ranges, machine);
            DeadCode.run(function);
            Sinking.run(function);
            if (Preheaders.add(function) && goal != Goal.PLAIN) {
                Induction.run(function, ranges, machine, goal);
            }
            Steps.lower(function, ranges);
            Operations.lower(function, ranges, machine, goal);
            DeadCode.run(function);
            AddressModes.fold(function, ranges, machine);
            Checks.lower(function);
            Switches.lower(program, function, ranges, goal);
            Branches.attachConditions(function, ranges);
            DeadCode.run(function);
            Branches.splitEdges(function);
        }
        UnusedSymbols.remove(program);

        Narrowing.run(program, ranges, machine);
        program.functions().forEach(Layout::arrange);
        program.setLevel(Level.MACHINE);
    }
}

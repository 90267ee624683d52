package ual.ir.loop;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Copier;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.graph.CallGraph;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;
import ual.ir.graph.SsaConstruction;
import ual.ir.pass.CodeSize;
import ual.ir.pass.Duplication;
import ual.ir.pass.Heat;

/**
 * Makes two loops of a small, busy one that asks the same question in every round, and asks it once before them. On the AVR that
 * is most often whether a string is in flash.
 */
public final class Unswitching {
    private static final int LARGEST_LOOP = 40;

    private record Plan(Loops.Loop loop, Block preheader, Operand condition, List<Block> asking) {}

    private int budget;

    private Unswitching(Machine machine) {
        budget = machine.costs().unrolledProgram();
    }

    public static void run(Program program, Machine machine) {
        Unswitching pass = new Unswitching(machine);
        Set<Function> hot = new Heat(new CallGraph(program)).functions();
        for (Function function : program.functions()) {
            if (Preheaders.add(function)) {
                pass.unswitchIn(function, hot.contains(function));
            }
        }
    }

    private void unswitchIn(Function function, boolean isHot) {
        FlowGraph graph = new FlowGraph(function);
        Loops loops = new Loops(graph);
        List<Plan> plans = new ArrayList<>();
        for (Loops.Loop loop : loops.innermostFirst()) {
            int size = CodeSize.of(loop.blocks());
            Operand condition = (isHot || loop.depth() > 1)
                            && size <= Math.min(LARGEST_LOOP, budget)
                            && loop.blocks().stream()
                                    .allMatch(block -> loop.equals(loops.around(block)) && isQuick(block))
                    ? askedEachRound(loop, graph)
                    : null;
            if (condition != null) {
                budget -= size;
                plans.add(new Plan(loop, graph.immediateDominator(loop.header()), condition, new ArrayList<>()));
            }
        }
        if (!plans.isEmpty()) {
            plans.forEach(Unswitching::ask);
            Duplication.isolate(
                    function, plans.stream().map(plan -> plan.loop().blocks()).toList());
            plans.forEach(plan -> split(function, plan));
            SsaConstruction.run(function);
        }
    }

    private static boolean isQuick(Block block) {
        return block.instructions().stream()
                .noneMatch(instruction -> instruction.op() == Op.CALL || instruction.op() == Op.NATIVE);
    }

    /** The unchanging condition of a branch that each whole round passes. */
    private static @Nullable Operand askedEachRound(Loops.Loop loop, FlowGraph graph) {
        Set<Operand> varying = LoopShape.valuesOf(loop);
        for (Block block : loop.blocks()) {
            Instruction end = block.terminator();
            if (end.op() == Op.BRANCH
                    && !varying.contains(end.operand(0))
                    && graph.incoming(loop.header()).stream()
                            .allMatch(
                                    way -> !loop.blocks().contains(way.from()) || graph.dominates(block, way.from()))) {
                return end.operand(0);
            }
        }
        return null;
    }

    /** Both ways lead to the original as yet, in which the condition holds from now on. */
    private static void ask(Plan plan) {
        Instruction jump = plan.preheader().terminator();
        Edge entry = jump.edges().get(0);
        jump.become(Op.BRANCH, plan.condition());
        jump.edges().addAll(List.of(entry, entry.copyTo(entry.target())));
        for (Block block : plan.loop().blocks()) {
            if (block.terminator().op() == Op.BRANCH
                    && block.terminator().operand(0).equals(plan.condition())) {
                block.terminator().operands().set(0, Constant.ONE);
                plan.asking().add(block);
            }
        }
    }

    private static void split(Function function, Plan plan) {
        Copier copier = new Copier();
        function.blocks().addAll(copier.copy(List.copyOf(plan.loop().blocks())));
        plan.preheader().edges().get(1).setTarget(copier.copyOf(plan.loop().header()));
        plan.asking()
                .forEach(block -> copier.copyOf(block).terminator().operands().set(0, Constant.ZERO));
    }
}

package ual.backend.tinygo;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Place;
import ual.ir.Program;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;

/** The last changes to the IR, which are for the reader, and for a host without interrupts. */
final class Tidying {
    private Tidying() {}

    /** A program that polls asks for interrupts wherever it may wait. */
    static void run(Program program, boolean polls) {
        Set<Attribute> idle = new HashSet<>();
        for (Function function : program.functions()) {
            List<Instruction> all = function.instructions();
            if (all.size() == 1
                    && all.get(0).op() == Op.RETURN
                    && function.parameters().isEmpty()
                    && function.resultTypes().isEmpty()) {
                idle.add(function);
            }
        }
        program.roots().forEach(idle::remove);
        program.functions().removeIf(idle::contains);
        for (Function function : program.functions()) {
            function.blocks().forEach(block -> block.instructions().removeIf(call -> idle.contains(call.attribute())));
            sinkSteps(function);
            if (polls) {
                pollInLoops(function);
            }
        }
    }

    /** Moves an {@code i + 1} that only a jump uses to that jump, where it can be {@code i++}. */
    private static void sinkSteps(Function function) {
        Map<Operand, Integer> uses = new HashMap<>();
        Map<Instruction, Block> homes = new HashMap<>();
        for (Block block : function.blocks()) {
            for (Instruction instruction : block.instructions()) {
                homes.put(instruction, block);
                instruction.forEachUse(operand -> uses.merge(operand, 1, Integer::sum));
            }
        }
        for (Block block : function.blocks()) {
            List<Operand> arguments =
                    block.edges().size() == 1 ? block.edges().get(0).arguments() : List.of();
            for (Operand argument : arguments) {
                Instruction step = argument instanceof Value value ? value.definition() : null;
                if (step != null
                        && step.op() == Op.ADD
                        && step.operand(0).type() != Type.ANY
                        && step.operand(1) instanceof Constant
                        && uses.getOrDefault(argument, 0) == 1) {
                    homes.getOrDefault(step, block).instructions().remove(step);
                    block.instructions().add(block.instructions().size() - 1, step);
                }
            }
        }
    }

    private static void pollInLoops(Function function) {
        for (Loops.Loop loop : new Loops(new FlowGraph(function)).innermostFirst()) {
            Instruction poll =
                    new Instruction(Op.RUNTIME, new Attribute.Name("interrupts.Poll", true), List.of(), Place.NOWHERE);
            loop.header().instructions().add(0, poll);
        }
    }
}

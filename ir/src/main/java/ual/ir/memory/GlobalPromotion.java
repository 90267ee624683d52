package ual.ir.memory;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Goal;
import ual.ir.Instruction;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Type;
import ual.ir.Variable;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;
import ual.ir.graph.SsaConstruction;

/**
 * Keeps globals in values: everywhere, if only the entry function uses them, and for speed also within a loop that changes
 * them and calls nothing that could tell. Such a loop reads the global before it starts and writes it on each way out.
 */
public final class GlobalPromotion {

    private static final int MOST_IN_ENTRY = 48;

    private GlobalPromotion() {}

    public static void run(Program program, Machine machine, Goal goal) {
        localise(program);
        int most = machine.costs().loopGlobals();
        if (goal == Goal.SPEED && most > 0) {
            Effects effects = new Effects(program);
            program.functions().forEach(function -> promoteInLoops(function, effects, most));
        }
    }

    private static void localise(Program program) {
        Function entry = program.entry();
        Set<Global> own = new LinkedHashSet<>(program.globals());
        for (Function function : program.functions()) {
            for (Instruction instruction : function.equals(entry) ? List.<Instruction>of() : function.instructions()) {
                if (instruction.attribute() instanceof Global global) {
                    own.remove(global);
                }
            }
        }
        if (own.isEmpty()) {
            return;
        }
        Map<Global, Variable> variables = new HashMap<>();
        List<Instruction> code = entry.entry().takeInstructions();
        Builder builder = new Builder(entry, entry.entry());
        own.stream()
                .limit(MOST_IN_ENTRY)
                .forEach(global -> builder.assign(
                        variables.computeIfAbsent(global, GlobalPromotion::variableFor), global.initial()));
        entry.entry().instructions().addAll(code);
        redirect(entry.blocks(), variables);
        program.globals().removeIf(variables::containsKey);
        SsaConstruction.run(entry);
    }

    private static Variable variableFor(Global global) {
        return new Variable(global.name().substring(global.name().lastIndexOf('.') + 1), Type.I32);
    }

    private static void redirect(Collection<Block> blocks, Map<Global, Variable> variables) {
        for (Block block : blocks) {
            for (Instruction instruction : block.instructions()) {
                Variable variable = instruction.attribute() instanceof Global global ? variables.get(global) : null;
                if (variable != null) {
                    instruction.become(
                            instruction.op() == Op.GET_GLOBAL ? Op.READ : Op.ASSIGN,
                            instruction.operands().toArray(Operand[]::new));
                    instruction.setAttribute(variable);
                }
            }
        }
    }

    private static void promoteInLoops(Function function, Effects effects, int most) {
        FlowGraph graph = new FlowGraph(function);
        boolean changed = false;
        for (Loops.Loop loop : new Loops(graph).innermostFirst()) {
            Map<Global, Variable> variables = candidates(loop, effects, most);
            if (variables.isEmpty()) {
                continue;
            }
            changed = true;
            redirect(loop.blocks(), variables);
            for (FlowGraph.Incoming way : graph.incoming(loop.header())) {
                if (!loop.blocks().contains(way.from())) {
                    onEdge(
                            function,
                            way.edge(),
                            builder -> variables.forEach((global, variable) ->
                                    builder.assign(variable, builder.value(Type.I32, Op.GET_GLOBAL, global))));
                }
            }
            for (Block block : loop.blocks()) {
                for (Edge edge : block.edges()) {
                    if (!loop.blocks().contains(edge.target())) {
                        onEdge(
                                function,
                                edge,
                                builder -> variables.forEach((global, variable) ->
                                        builder.emit(Op.SET_GLOBAL, global, builder.read(variable))));
                    }
                }
            }
        }
        if (changed) {
            SsaConstruction.run(function);
        }
    }

    /** Only innermost loops without calls have any: elsewhere the values would crowd out better ones. */
    private static Map<Global, Variable> candidates(Loops.Loop loop, Effects effects, int most) {
        Map<Global, Variable> variables = new LinkedHashMap<>();
        List<Instruction> checks = new ArrayList<>();
        Set<Block> above = new HashSet<>();
        for (Block block : loop.blocks()) {
            above.add(block);
            for (Instruction instruction : block.instructions()) {
                boolean goesBack = instruction.edges().stream()
                        .anyMatch(edge ->
                                above.contains(edge.target()) && !edge.target().equals(loop.header()));
                if (instruction.op() == Op.CALL || instruction.isBarrier() || goesBack) {
                    return Map.of();
                } else if (instruction.op() == Op.CHECK) {
                    checks.add(instruction);
                } else if (instruction.op() == Op.SET_GLOBAL && variables.size() < most) {
                    variables.computeIfAbsent((Global) instruction.attribute(), GlobalPromotion::variableFor);
                }
            }
        }
        for (Instruction check : checks) {
            variables.keySet().removeIf(global -> effects.mayRead(effects.of(check), global));
        }
        return variables;
    }

    private static void onEdge(Function function, Edge edge, Consumer<Builder> code) {
        Builder builder = new Builder(function, function.addBlock());
        builder.setPlace(edge.target().instructions().get(0).place());
        code.accept(builder);
        builder.jump(edge.target(), edge.arguments());
        edge.setTarget(builder.block());
        edge.arguments().clear();
    }
}

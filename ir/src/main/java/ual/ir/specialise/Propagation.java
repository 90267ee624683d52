package ual.ir.specialise;

import java.util.ArrayList;
import java.util.List;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;

/**
 * Puts in the constants, types the integers, and removes the checks and the code that the facts rule out. Parameters keep
 * their ranges, so the next inference starts from these even if the tests that showed them are gone.
 */
public final class Propagation {
    private final Facts facts;
    private final Proofs proofs;

    private Propagation(Facts facts) {
        this.facts = facts;
        proofs = new Proofs(facts);
    }

    public static void run(Program program, Facts facts) {
        Propagation propagation = new Propagation(facts);
        program.functions().forEach(propagation::rewrite);
        for (Global global : program.globals()) {
            if (global.type() == Type.ANY && facts.of(global).isInteger()) {
                global.setType(Type.I32);
                global.setInitial(global.initial().type() == Type.ANY ? Constant.ZERO : global.initial());
            }
        }
    }

    private void rewrite(Function function) {
        function.blocks().removeIf(block -> !block.equals(function.entry()) && !facts.isReachable(block));
        function.blocks().forEach(this::rewrite);
        for (int i = 0; i < function.resultTypes().size(); i++) {
            if (facts.result(function, i).isInteger()) {
                function.resultTypes().set(i, Type.I32);
            }
        }
    }

    private void rewrite(Block block) {
        for (Value parameter : block.parameters()) {
            retype(parameter);
            if (facts.of(parameter).isInteger()) {
                parameter.setRange(facts.range(parameter));
            }
        }
        for (Instruction instruction : block.takeInstructions()) {
            if (!facts.isReachable(instruction)) {
                block.instructions()
                        .add(new Instruction(Op.UNREACHABLE, Attribute.NONE, List.of(), instruction.place()));
                return;
            }
            if (proofs.isNeedless(instruction)) {
                continue;
            }
            boolean isSafeAccess = proofs.isSafeAccess(instruction);
            List<Operand> operands = instruction.operands();
            for (int i = 0; i < operands.size(); i++) {
                operands.set(i, constantOr(operands.get(i), facts.at(instruction, i)));
            }
            if (isSafeAccess) {
                operands.set(operands.size() - 1, Constant.ZERO);
            }
            instruction.results().forEach(this::retype);
            if (!instruction.edges().isEmpty()) {
                pruneEdges(instruction);
            }
            block.instructions().add(instruction);
        }
    }

    private void retype(Value value) {
        if (facts.of(value).isInteger()) {
            value.setType(Type.I32);
        }
    }

    private static Operand constantOr(Operand operand, Fact fact) {
        Constant constant = operand instanceof Value ? fact.constant() : null;
        return constant == null ? operand : constant;
    }

    private void pruneEdges(Instruction terminator) {
        List<Integer> keys = terminator.attribute() instanceof Attribute.Keys given ? given.values() : List.of();
        List<Integer> keptKeys = new ArrayList<>();
        List<Edge> kept = new ArrayList<>();
        for (int i = 0; i < terminator.edges().size(); i++) {
            Edge edge = terminator.edges().get(i);
            if (facts.isTaken(edge)) {
                // What only the edge knows stays out: a variable that is passed on unchanged needs no move.
                edge.arguments().replaceAll(argument -> constantOr(argument, facts.of(argument)));
                kept.add(edge);
                if (i < keys.size()) {
                    keptKeys.add(keys.get(i));
                }
            }
        }
        if (kept.size() < 2) {
            terminator.become(kept.isEmpty() ? Op.UNREACHABLE : Op.JUMP);
        } else if (terminator.op() == Op.SWITCH) {
            // Where the default is never taken, the last case takes its place.
            terminator.setAttribute(new Attribute.Keys(List.copyOf(keptKeys.subList(0, kept.size() - 1))));
        }
        terminator.edges().clear();
        terminator.edges().addAll(kept);
    }
}

package ual.ir.pass;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.ir.Access;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.graph.FlowGraph;
import ual.ir.rewrite.Folding;

/**
 * Sends an edge straight to the fault, if what it passes makes a check at the start of its target fail. A look-up that may give nil
 * then needs no tag for the arithmetic that follows it, and its key is known to be inside the table.
 */
final class DoomedEdges {
    private static final int MOST_PASSED = 10;

    private DoomedEdges() {}

    static boolean run(Function function, FlowGraph graph) {
        boolean changed = false;
        for (Block block : graph.blocks()) {
            for (FlowGraph.Incoming way :
                    block.parameters().isEmpty() ? List.<FlowGraph.Incoming>of() : graph.incoming(block)) {
                Instruction failure = way.edge().arguments().stream().anyMatch(Constant.class::isInstance)
                        ? failureAlong(way.edge())
                        : null;
                if (failure != null) {
                    Builder builder = new Builder(function, function.addBlock());
                    builder.setPlace(failure.place());
                    builder.append(failure);
                    builder.emit(Op.UNREACHABLE);
                    way.edge().setTarget(builder.block());
                    way.edge().arguments().clear();
                    changed = true;
                }
            }
        }
        return changed;
    }

    /** A copy of the check, with only constants for operands; null if there is none, or if anything could happen before it. */
    private static @Nullable Instruction failureAlong(Edge edge) {
        Map<Operand, Operand> known = new HashMap<>();
        List<Instruction> code = edge.target().instructions();
        for (int i = 0; i < edge.arguments().size(); i++) {
            if (edge.arguments().get(i) instanceof Constant constant) {
                known.put(edge.target().parameters().get(i), constant);
            }
        }
        for (Instruction instruction : code.subList(0, Math.min(MOST_PASSED, code.size() - 1))) {
            Op op = instruction.op();
            Instruction probe =
                    new Instruction(op, instruction.attribute(), instruction.operands(), instruction.place());
            probe.replaceUses(operand -> known.getOrDefault(operand, operand));
            boolean usesNil = (op == Op.EXPECT || op == Op.GET || op == Op.SET)
                    && probe.operand(0).equals(Constant.NIL);
            if (usesNil && !(instruction.attribute() instanceof Kinds allowed && allowed.overlaps(Kinds.NIL))) {
                Operand location = probe.operand(probe.operands().size() - 1);
                return location instanceof Constant
                        ? new Instruction(
                                Op.EXPECT, Kinds.of(Kind.TABLE), List.of(Constant.NIL, location), probe.place())
                        : null;
            } else if (op == Op.CHECK || op == Op.ASSUME) {
                Boolean passes = Folding.truthOf(probe.operand(0));
                if (Boolean.FALSE.equals(passes)) {
                    return probe.operands().stream().allMatch(Constant.class::isInstance) ? probe : null;
                }
                if (passes == null && op == Op.CHECK) {
                    return null;
                }
            } else if (op.isArithmetic() && Folding.fold(probe) instanceof Constant folded) {
                known.put(instruction.result(), folded);
            } else if (!op.isArithmetic()
                    && op != Op.GET_GLOBAL
                    && !(op == Op.GET && instruction.isRemovable())
                    && !(op == Op.LOAD && ((Access) instruction.attribute()).space() != Access.Space.VOLATILE)) {
                return null;
            }
        }
        return null;
    }
}

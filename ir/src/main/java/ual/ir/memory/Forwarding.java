package ual.ir.memory;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.ir.Access;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Substitution;
import ual.ir.Type;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;

/**
 * Replaces a load by what an earlier load or store of the same place had, and drops a store that the same block overwrites
 * unread. A block knows what all the ways into it know, less what its loop may write. Only the last few places are
 * remembered, which bounds both the work and how long values are kept alive.
 */
public final class Forwarding {
    private static final int MOST_REMEMBERED = 20;

    /** The value is as a load of that type gives it, or if the type is null, as it was before a store cut it down. */
    private record Content(
            Location location, Operand value, @Nullable Type loadedAs) {}

    private final Effects effects;
    private final Function function;
    private final FlowGraph graph;
    private final Loops loops;
    private final Map<Block, List<Content>> atEnds = new HashMap<>();
    private final Substitution loads = new Substitution();

    private Forwarding(Effects effects, Function function) {
        this.effects = effects;
        this.function = function;
        graph = new FlowGraph(function);
        loops = new Loops(graph);
    }

    public static void run(Program program) {
        Effects effects = new Effects(program);
        for (Function function : program.functions()) {
            Forwarding pass = new Forwarding(effects, function);
            pass.graph.blocks().forEach(pass::forward);
            pass.loads.applyTo(function);
            pass.graph.blocks().forEach(pass::dropOverwritten);
        }
    }

    private List<Content> atStart(Block block) {
        List<Content> known = null;
        for (FlowGraph.Incoming way : graph.incoming(block)) {
            if (graph.dominates(block, way.from())) {
                continue;
            }
            List<Content> there = atEnds.getOrDefault(way.from(), List.of());
            if (known == null) {
                known = new ArrayList<>(there);
            } else {
                known.retainAll(there);
            }
        }
        if (known == null) {
            return new ArrayList<>();
        }
        Loops.Loop loop = loops.around(block);
        if (loop != null && loop.header().equals(block) && !known.isEmpty()) {
            forget(known, effects.of(loop.blocks()));
        }
        return known;
    }

    private void forget(List<Content> known, Effects.Footprint footprint) {
        known.removeIf(content -> effects.mayWrite(footprint, content.location().place()));
    }

    private void forward(Block block) {
        List<Content> known = atStart(block);
        Builder builder = new Builder(function, block);
        for (Instruction instruction : block.takeInstructions()) {
            instruction.replaceUses(loads::resolve);
            builder.setPlace(instruction.place());
            if (instruction.op() == Op.CALL) {
                // Keeping a value across a call costs as much as loading it again.
                known.clear();
            } else if (instruction.op() == Op.NATIVE) {
                forget(known, effects.of(instruction));
            }
            if (!Effects.isOrdinaryAccess(instruction) || isNeeded(instruction, known, builder)) {
                builder.append(instruction);
            }
            if (known.size() > MOST_REMEMBERED) {
                known.remove(0);
            }
        }
        atEnds.put(block, known);
    }

    private boolean isNeeded(Instruction instruction, List<Content> known, Builder builder) {
        Location location = Location.of(instruction);
        Type type = instruction.attribute() instanceof Access access ? access.type() : Type.I32;
        Content earlier = null;
        for (Content content : known) {
            earlier = content.location().isSameAs(location) ? content : earlier;
        }
        if (!instruction.isRemovable()) {
            Operand value = instruction.operand(instruction.operands().size() - 1);
            if (earlier != null && earlier.value().equals(value)) {
                return false;
            }
            known.removeIf(content -> content.location().mayOverlap(location));
            known.add(new Content(location, value, null));
            return true;
        }
        if (earlier == null) {
            known.add(new Content(location, instruction.result(), type));
            return true;
        }
        loads.replace(
                instruction.result(),
                earlier.loadedAs() == type ? earlier.value() : extended(builder, earlier.value(), type));
        return false;
    }

    private static Operand extended(Builder builder, Operand value, Type type) {
        return switch (type) {
            case U8, U16 ->
                builder.integer(Op.AND, value, Constant.of(type.range().max()));
            case I8 -> builder.integer(Op.SEXT8, value);
            case I16 -> builder.integer(Op.SEXT16, value);
            case I32, ANY -> value;
        };
    }

    private void dropOverwritten(Block block) {
        List<Location> overwritten = new ArrayList<>();
        Set<Instruction> dead = new HashSet<>();
        for (int i = block.instructions().size() - 1; i >= 0; i--) {
            Instruction instruction = block.instructions().get(i);
            if (Effects.isOrdinaryAccess(instruction)) {
                Location location = Location.of(instruction);
                if (instruction.isRemovable()) {
                    overwritten.removeIf(location::mayOverlap);
                } else if (overwritten.stream().anyMatch(location::isSameAs)) {
                    dead.add(instruction);
                } else {
                    overwritten.add(location);
                    overwritten
                            .subList(0, Math.max(overwritten.size() - MOST_REMEMBERED, 0))
                            .clear();
                }
            } else if (instruction.op().effect() == Op.Effect.WRITES && !overwritten.isEmpty()) {
                Effects.Footprint footprint = effects.of(instruction);
                overwritten.removeIf(location -> effects.mayRead(footprint, location.place()));
            }
        }
        block.instructions().removeIf(dead::contains);
    }
}

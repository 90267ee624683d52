package ual.ir.specialise;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Liveness;
import ual.ir.graph.Uses;
import ual.ir.infer.Facts;

/**
 * Lets {@code line = line .. more} lengthen a global's string where it is. The global gets a flag, which such an append sets.
 * Any other assignment clears it, and so does handing on what was read, or a read whose value is needed after the next change.
 */
final class OwnedGlobals {
    private final Program program;
    private final Reach reach;

    /** The joins after which their left string is dead. */
    private final Set<Instruction> lastUses;

    /** The first join of each append, and its store. */
    private final Map<Instruction, Global> appends = new HashMap<>();

    private final Set<Operand> keptReads = new HashSet<>();

    OwnedGlobals(Program program, Facts facts, Set<Instruction> lastUses) {
        this.program = program;
        this.reach = new Reach(program, facts);
        this.lastUses = lastUses;
    }

    void addFlags() {
        program.functions().forEach(this::findAppends);
        if (appends.isEmpty()) {
            return;
        }
        program.functions().forEach(this::findKeptReads);
        Map<Global, Global> flags = new HashMap<>();
        for (Global global : List.copyOf(program.globals())) {
            if (appends.containsValue(global)) {
                flags.put(global, program.addGlobal(global.name() + ".isOwned", Type.I32, Constant.ZERO));
            }
        }
        for (Function function : program.functions()) {
            function.blocks().forEach(block -> writeFlags(function, block, flags));
        }
    }

    private void findAppends(Function function) {
        Uses uses = new Uses(function);
        for (Block block : function.blocks()) {
            List<Instruction> code = block.instructions();
            for (int end = 0; end < code.size(); end++) {
                if (code.get(end).op() == Op.SET_GLOBAL) {
                    findAppend(code, end, uses);
                }
            }
        }
    }

    /** Looks back from a store for joins that start from the global's own value, and whose results go nowhere else. */
    private void findAppend(List<Instruction> code, int end, Uses uses) {
        Global global = (Global) code.get(end).attribute();
        Operand wanted = code.get(end).operand(0);
        for (int i = end - 1;
                i >= 0 && uses.count(wanted) == 1 && !reach.mayTouch(code.get(i), new Slot.Named(global));
                i--) {
            Instruction join = code.get(i);
            if (join.op() == Op.JOIN && join.result().equals(wanted)) {
                wanted = join.operand(0);
                if (global.equals(sourceOf(wanted)) && lastUses.contains(join)) {
                    appends.put(join, global);
                    appends.put(code.get(end), global);
                    return;
                }
            }
        }
    }

    private static @Nullable Global sourceOf(Operand operand) {
        Instruction read = operand instanceof Value value ? value.definition() : null;
        return read != null && read.attribute() instanceof Global global ? global : null;
    }

    private void findKeptReads(Function function) {
        Set<Global> globals = new HashSet<>(appends.values());
        FlowGraph graph = new FlowGraph(function);
        Liveness liveness = new Liveness(graph, value -> globals.contains(sourceOf(value)));
        for (Block block : graph.blocks()) {
            Set<Value> live = liveness.liveOut(block);

            for (int i = block.instructions().size() - 1; i >= 0; i--) {
                Instruction instruction = block.instructions().get(i);
                instruction.results().forEach(live::remove);
                live.stream()
                        .filter(value -> mayChange(instruction, Objects.requireNonNull(sourceOf(value))))
                        .forEach(keptReads::add);

                instruction.forEachUse(operand -> {
                    if (operand instanceof Value value && globals.contains(sourceOf(value))) {
                        live.add(value);
                    }
                });
            }
        }
    }

    private boolean mayChange(Instruction instruction, Global global) {
        return global.equals(appends.get(instruction))
                || (instruction.op() != Op.GET_GLOBAL && reach.mayTouch(instruction, new Slot.Named(global)));
    }

    private void writeFlags(Function function, Block block, Map<Global, Global> flags) {
        Builder builder = new Builder(function, block);
        for (Instruction instruction : block.takeInstructions()) {
            builder.setPlace(instruction.place());
            List<Operand> handed =
                    new ArrayList<>(OwnedStrings.onlyLooks(instruction) ? List.of() : instruction.operands());
            instruction.edges().forEach(edge -> handed.addAll(edge.arguments()));
            handed.stream()
                    .map(operand -> flags.get(sourceOf(operand)))
                    .filter(Objects::nonNull)
                    .distinct()
                    .forEach(shared -> builder.emit(Op.SET_GLOBAL, shared, Constant.ZERO));
            Global flag = flags.get(instruction.op() == Op.JOIN ? appends.get(instruction) : instruction.attribute());
            if (flag != null && instruction.op() == Op.JOIN && !keptReads.contains(instruction.operand(0))) {
                instruction.operands().set(2, builder.value(Type.I32, Op.GET_GLOBAL, flag));
            } else if (flag != null && instruction.op() == Op.SET_GLOBAL) {
                builder.emit(Op.SET_GLOBAL, flag, Constant.of(appends.containsKey(instruction) ? 1 : 0));
            } else if (flag != null && instruction.op() == Op.GET_GLOBAL && keptReads.contains(instruction.result())) {
                builder.emit(Op.SET_GLOBAL, flag, Constant.ZERO);
            }
            builder.append(instruction);
        }
    }
}

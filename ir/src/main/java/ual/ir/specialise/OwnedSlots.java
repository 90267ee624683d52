package ual.ir.specialise;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.CallGraph;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Liveness;
import ual.ir.graph.Uses;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;

/**
 * Lets {@code line = line .. more} lengthen the string of a global or a field where it is.
 *
 * <p>The global, or all fields of one name, get a witness: a global that such an append sets. Any other assignment clears it, and so
 * does handing on what was read, or a read whose value is needed after the next change. A field's witness holds the string itself, as
 * other tables have such a field too.
 */
final class OwnedSlots {
    private final Program program;
    private final Facts facts;
    private final Reach reach;
    private final Identities identities;

    /** The joins after which their left string is dead. */
    private final Set<Instruction> lastUses;

    /** The first join of each append, and its store, with the global or the field's name. */
    private final Map<Instruction, Object> appends = new LinkedHashMap<>();

    private final Map<Object, Global> witnesses = new LinkedHashMap<>();

    /** The tables whose field of each name is appended to. */
    private final Map<Object, Fact> holders = new HashMap<>();

    private final Set<Operand> keptReads = new HashSet<>();

    OwnedSlots(Program program, Facts facts, Set<Instruction> lastUses) {
        this.program = program;
        this.facts = facts;
        this.reach = new Reach(program, facts);
        this.lastUses = lastUses;
        identities = new Identities(program, facts, new CallGraph(program));
    }

    void addWitnesses() {
        program.functions().forEach(this::findAppends);
        if (appends.isEmpty()) {
            return;
        }
        for (Object place : new LinkedHashSet<>(appends.values())) {
            witnesses.put(
                    place,
                    place instanceof Global global
                            ? program.addGlobal(global.name() + ".isOwned", Type.I32, Constant.ZERO)
                            : program.addGlobal("appended", Type.ANY, Constant.NIL));
        }
        program.functions().forEach(this::findKeptReads);
        for (Function function : program.functions()) {
            function.blocks().forEach(block -> writeWitnesses(function, block));
        }
    }

    private void findAppends(Function function) {
        Uses uses = new Uses(function);
        for (Block block : function.blocks()) {
            List<Instruction> code = block.instructions();
            for (int end = 0; end < code.size(); end++) {
                Operand written = Slot.written(code.get(end));
                if (written != null
                        && (code.get(end).op() == Op.SET_GLOBAL || code.get(end).operand(1) instanceof Constant.Text)) {
                    findAppend(function, code, end, written, uses);
                }
            }
        }
    }

    /** Looks back from a store for joins that start from the slot's own value, and whose results go nowhere else. */
    private void findAppend(Function function, List<Instruction> code, int end, Operand written, Uses uses) {
        Instruction store = code.get(end);
        Slot slot = Objects.requireNonNull(Slot.of(store, facts));
        Operand wanted = written;
        for (int i = end - 1; i >= 0 && uses.count(wanted) == 1 && !mayTouch(code.get(i), slot); i--) {
            Instruction join = code.get(i);
            if (join.op() == Op.JOIN && join.result().equals(wanted)) {
                wanted = join.operand(0);
                if (wanted instanceof Value left
                        && isReadOf(left.definition(), store, function)
                        && lastUses.contains(join)) {
                    Object place = store.op() == Op.SET ? store.operand(1) : store.attribute();
                    appends.put(join, place);
                    appends.put(store, place);
                    holders.merge(place, store.op() == Op.SET ? facts.at(store, 0) : Fact.NONE, Fact::union);
                    return;
                }
            }
        }
    }

    private boolean isReadOf(@Nullable Instruction read, Instruction store, Function function) {
        if (read == null || store.op() == Op.SET_GLOBAL) {
            return read != null
                    && read.op() == Op.GET_GLOBAL
                    && read.attribute().equals(store.attribute());
        }
        return read.op() == Op.GET
                && read.operand(1).equals(store.operand(1))
                && identities.of(read.operand(0), function).equals(identities.of(store.operand(0), function));
    }

    private boolean mayTouch(Instruction instruction, Slot slot) {
        Slot other = Slot.of(instruction, facts);
        return other == null ? reach.mayTouch(instruction, slot) : other.mayBe(slot);
    }

    /** Those that are appended to, and that the instruction may read or write. */
    private List<Object> placesOf(@Nullable Instruction access) {
        if (access == null || access.attribute() instanceof Global) {
            return access != null && witnesses.containsKey(access.attribute())
                    ? List.of(access.attribute())
                    : List.of();
        }
        if (access.op() == Op.NEW_TABLE) {
            return access.operands().stream()
                    .filter(witnesses::containsKey)
                    .map(Object.class::cast)
                    .toList();
        }
        if ((access.op() != Op.GET && access.op() != Op.SET)
                || !facts.at(access, 1).has(Kind.STRING)) {
            return List.of();
        }
        return witnesses.keySet().stream()
                .filter(place -> place instanceof Constant.Text
                        && (place.equals(access.operand(1)) || !(access.operand(1) instanceof Constant.Text))
                        && !Collections.disjoint(
                                holders.getOrDefault(place, Fact.NONE).sites(),
                                facts.at(access, 0).sites()))
                .toList();
    }

    private List<Object> sourcesOf(Operand operand) {
        Instruction read = operand instanceof Value value ? value.definition() : null;
        return read == null || read.op() == Op.NEW_TABLE ? List.of() : placesOf(read);
    }

    private void findKeptReads(Function function) {
        Set<Value> reads = function.instructions().stream()
                .flatMap(instruction -> instruction.results().stream())
                .filter(result -> !sourcesOf(result).isEmpty())
                .collect(Collectors.toSet());
        if (reads.isEmpty()) {
            return;
        }
        FlowGraph graph = new FlowGraph(function);
        Liveness liveness = new Liveness(graph, reads::contains);
        for (Block block : graph.blocks()) {
            Set<Value> live = liveness.liveOut(block);
            for (int i = block.instructions().size() - 1; i >= 0; i--) {
                Instruction instruction = block.instructions().get(i);
                instruction.results().forEach(live::remove);
                live.stream().filter(value -> mayChange(instruction, value)).forEach(keptReads::add);
                instruction.forEachUse(operand -> {
                    if (operand instanceof Value value && reads.contains(value)) {
                        live.add(value);
                    }
                });
            }
        }
    }

    private boolean mayChange(Instruction instruction, Value read) {
        Op op = instruction.op();
        return sourcesOf(read).stream().anyMatch(place -> place.equals(appends.get(instruction)))
                || (op != Op.GET_GLOBAL
                        && op != Op.GET
                        && mayTouch(
                                instruction,
                                Objects.requireNonNull(Slot.of(Objects.requireNonNull(read.definition()), facts))));
    }

    private void writeWitnesses(Function function, Block block) {
        Builder builder = new Builder(function, block);
        for (Instruction instruction : block.takeInstructions()) {
            builder.setPlace(instruction.place());
            Object appended = appends.get(instruction);
            List<Operand> handed =
                    new ArrayList<>(OwnedStrings.onlyLooks(instruction) ? List.of() : instruction.operands());
            instruction.edges().forEach(edge -> handed.addAll(edge.arguments()));
            Set<Object> cleared = new LinkedHashSet<>();
            handed.forEach(operand -> cleared.addAll(sourcesOf(operand)));
            boolean reads = instruction.op() == Op.GET || instruction.op() == Op.GET_GLOBAL;
            if (appended == null && (!reads || keptReads.contains(instruction.result()))) {
                cleared.addAll(placesOf(instruction));
            }
            cleared.forEach(place -> builder.emit(
                    Op.SET_GLOBAL, witnessOf(place), witnessOf(place).initial()));
            if (appended != null && instruction.op() != Op.JOIN) {
                builder.emit(
                        Op.SET_GLOBAL,
                        witnessOf(appended),
                        appended instanceof Global ? Constant.ONE : instruction.operand(2));
            } else if (appended != null && !keptReads.contains(instruction.operand(0))) {
                instruction
                        .operands()
                        .set(
                                2,
                                builder.value(
                                        appended instanceof Global ? Type.I32 : Type.ANY,
                                        Op.GET_GLOBAL,
                                        witnessOf(appended)));
            }
            builder.append(instruction);
        }
    }

    private Global witnessOf(Object place) {
        return Objects.requireNonNull(witnesses.get(place));
    }
}

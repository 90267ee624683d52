package ual.ir.specialise;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.KeyPosition;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Value;
import ual.ir.graph.CallGraph;
import ual.ir.graph.FlowGraph;
import ual.ir.infer.Facts;

/**
 * Finds where integer keys lie in their tables: the appends, the pops, and the accesses that are inside the length. Those
 * never read nil, and a table that has no other stores is a plain list.
 *
 * <p>It starts by believing every position of every access, and gives up those that {@link LengthProof} cannot derive from
 * the ones still believed. What is left holds, as each rests only on accesses that ran earlier.
 */
public final class KeyPositions {
    private static final List<KeyPosition> FOR_VALUES =
            List.of(KeyPosition.INSIDE, KeyPosition.NEXT, KeyPosition.NEAR, KeyPosition.LAST);
    private static final List<KeyPosition> FOR_NIL =
            List.of(KeyPosition.LAST, KeyPosition.NEXT, KeyPosition.INSIDE, KeyPosition.NEAR);

    final Facts facts;
    final CallGraph calls;
    final Identities identities;
    private final Map<Instruction, LengthProof.Point> accesses = new LinkedHashMap<>();
    private final Map<Instruction, Set<KeyPosition>> believed = new HashMap<>();
    private final Map<Function, FlowGraph> graphs = new HashMap<>();

    /** The stores under integer keys that each function may run, itself or through what it calls. */
    private final Map<Function, Set<Instruction>> stores = new HashMap<>();

    private KeyPositions(Program program, Facts facts) {
        this.facts = facts;
        calls = new CallGraph(program);
        identities = new Identities(program, facts, calls);
        for (List<Function> component : calls.components()) {
            Set<Instruction> reached = new HashSet<>();
            for (Function function : component) {
                for (Block block : function.blocks()) {
                    survey(function, block, reached);
                }
            }
            component.forEach(function -> stores.put(function, reached));
        }
    }

    public static void run(Program program, Facts facts) {
        if (facts.sites().stream()
                .noneMatch(site -> site.kind() == Kind.TABLE && !site.elements().isEmpty())) {
            return;
        }
        KeyPositions pass = new KeyPositions(program, facts);
        boolean changed = true;
        while (changed) {
            changed = false;
            for (Instruction access : pass.accesses.keySet()) {
                changed |= pass.doubt(access);
            }
        }
        pass.accesses
                .keySet()
                .forEach(access -> (access.op() == Op.SET && pass.mayStoreNil(access) ? FOR_NIL : FOR_VALUES)
                        .stream()
                                .filter(position -> pass.believes(access, position))
                                .findFirst()
                                .ifPresent(access::setAttribute));
    }

    private void survey(Function function, Block block, Set<Instruction> reached) {
        for (int i = 0; i < block.instructions().size(); i++) {
            Instruction instruction = block.instructions().get(i);
            Op op = instruction.op();
            if (op == Op.CALL) {
                reached.addAll(storesOf(instruction));
            }
            if ((op != Op.GET && op != Op.SET)
                    || !facts.at(instruction, 0).has(Kind.TABLE)
                    || !facts.at(instruction, 1).has(Kind.INTEGER)) {
                continue;
            }
            if (op == Op.SET) {
                reached.add(instruction);
            }
            if (facts.at(instruction, 1).isInteger()
                    && facts.at(instruction, 0).kinds().without(Kinds.NIL).count() == 1) {
                accesses.put(instruction, new LengthProof.Point(function, block, i));
                believed.put(instruction, new HashSet<>(op == Op.GET ? List.of(KeyPosition.INSIDE) : FOR_VALUES));
            }
        }
    }

    private boolean doubt(Instruction access) {
        Set<KeyPosition> positions = Objects.requireNonNull(believed.get(access));
        return positions.removeAll(positions.stream()
                .filter(position -> !follows(access, position))
                .toList());
    }

    private boolean follows(Instruction access, KeyPosition position) {
        LengthProof proof = new LengthProof(this, access, Objects.requireNonNull(accesses.get(access)));
        Operand key = access.operand(1);
        boolean isPositive = facts.at(access, 1).range().min() >= 1;
        return switch (position) {
            case LAST -> proof.isLength(key, 0);
            case NEXT -> proof.isLength(key, -1);
            case NEAR -> isPositive && proof.isWithinLength(key, -1);
            default ->
                isPositive
                        ? proof.isWithinLength(key, 0)
                        : proof.isLength(key, 0) && proof.isWithinLength(Constant.ONE, 0);
        };
    }

    boolean believes(Instruction access, KeyPosition position) {
        return believed.getOrDefault(access, Set.of()).contains(position);
    }

    boolean mayStoreNil(Instruction store) {
        Instruction read = store.operand(2) instanceof Value value ? value.definition() : null;
        return facts.at(store, 2).mayBeNil() && (read == null || !believes(read, KeyPosition.INSIDE));
    }

    Set<Instruction> storesOf(Instruction call) {
        return stores.getOrDefault(call.callee(), Set.of());
    }

    FlowGraph graphOf(Function function) {
        return graphs.computeIfAbsent(function, FlowGraph::new);
    }
}

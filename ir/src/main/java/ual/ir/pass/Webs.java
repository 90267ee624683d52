package ual.ir.pass;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Type;
import ual.ir.Value;

/**
 * Finds the objects that can be taken apart. A web is a set of values that edges, calls and returns connect. It can be split
 * into its parts if only fresh objects of one kind, or nil, flow into it, nothing asks for their identity, and all keys are
 * constants. Parts are passed on by copying, so an object may be changed only before it is first passed on.
 */
final class Webs {
    /** The part that tells an object from nil. The others are named by the operands that select them. */
    static final List<Operand> PRESENT = List.of(Constant.NIL);

    static final List<Operand> LENGTH_OR_CODE = List.of();

    private static final int MOST_LOCAL_PARTS = 16;
    private static final int MOST_PASSED_PARTS = 5;

    /** One web. */
    static final class Web {
        final List<Instruction> allocations = new ArrayList<>();
        final Set<List<Operand>> parts = new LinkedHashSet<>();
        Kinds kinds = Kinds.NONE;
        private Kinds allowed = Kinds.ALL;
        private boolean crossesCalls;

        private boolean canSplit() {
            if (kinds.count() != 1
                    || !allowed.contains(kinds)
                    || parts.size() > (crossesCalls ? MOST_PASSED_PARTS : MOST_LOCAL_PARTS)) {
                return false;
            }
            for (Instruction allocation : allocations) {
                for (List<Operand> part : parts) {
                    if (kinds.has(Kind.ARRAY)
                            && !part.isEmpty()
                            && !part.equals(PRESENT)
                            && !isInside(part.get(0), allocation)) {
                        return false;
                    }
                }
            }
            return true;
        }

        private static boolean isInside(Operand key, Instruction array) {
            Operand length =
                    array.op() == Op.ARRAY_OF ? Constant.of(array.operands().size()) : array.operand(0);
            return key instanceof Constant.Int index
                    && length instanceof Constant.Int count
                    && index.value() >= 0
                    && index.value() < count.value();
        }
    }

    private final Map<Value, Value> parents = new HashMap<>();
    private final Map<Value, Web> webs = new HashMap<>();
    private final Map<Function, List<Value>> resultStandIns = new HashMap<>();
    private final Set<Function> fixed;
    private final Set<Operand> passedOn = new HashSet<>();
    private final Set<Operand> changedLate = new LinkedHashSet<>();

    Webs(Program program) {
        fixed = new HashSet<>(program.functionValues().values());
        for (Function function : program.functions()) {
            resultStandIns.put(
                    function, function.resultTypes().stream().map(Value::new).toList());
        }
        for (Function function : program.functions()) {
            function.blocks()
                    .forEach(block -> block.instructions()
                            .forEach(instruction -> forEachFlow(function, instruction, this::connect)));
        }
        for (Function function : program.functions()) {
            List<Value> signature = new ArrayList<>(function.parameters());
            signature.addAll(resultsOf(function));
            for (Value value : signature) {
                webOf(value).crossesCalls = true;
                allow(value, fixed.contains(function) ? Kinds.NONE : Kinds.ALL);
            }
            function.blocks().forEach(block -> survey(function, block));
        }
        changedLate.retainAll(passedOn);
        changedLate.forEach(object -> allow(object, Kinds.NONE));
        webs.values().removeIf(web -> !web.canSplit());
    }

    boolean isEmpty() {
        return webs.isEmpty();
    }

    /** Null unless the operand is to be split. */
    @Nullable
    Web find(Operand operand) {
        return operand instanceof Value value && value.type() == Type.ANY ? webs.get(root(value)) : null;
    }

    /** Values that stand for what a function returns. */
    List<Value> resultsOf(Function function) {
        return Objects.requireNonNull(resultStandIns.get(function));
    }

    /** The part that an instruction reads or writes of its first operand. */
    static List<Operand> partOf(Instruction instruction) {
        return switch (instruction.op()) {
            case GET, SET -> List.of(instruction.operand(1));
            case CAPTURE -> List.of(instruction.operand(1), instruction.operand(2));
            default -> LENGTH_OR_CODE;
        };
    }

    private void forEachFlow(Function function, Instruction instruction, BiConsumer<Operand, Value> flow) {
        for (Edge edge : instruction.edges()) {
            pairUp(edge.arguments(), edge.target().parameters(), flow);
        }
        if (instruction.attribute() instanceof Function callee) {
            pairUp(instruction.operands(), callee.parameters(), flow);
            pairUp(resultsOf(callee), instruction.results(), flow);
        } else if (instruction.op() == Op.RETURN) {
            pairUp(instruction.operands(), resultsOf(function), flow);
        }
    }

    private static void pairUp(
            List<? extends Operand> sources, List<Value> receivers, BiConsumer<Operand, Value> flow) {
        for (int i = 0; i < sources.size(); i++) {
            if (sources.get(i).type() == Type.ANY || receivers.get(i).type() == Type.ANY) {
                flow.accept(sources.get(i), receivers.get(i));
            }
        }
    }

    private void connect(Operand source, Value receiver) {
        if (source instanceof Value value && !root(value).equals(root(receiver))) {
            parents.put(root(value), root(receiver));
        }
    }

    private Value root(Value value) {
        Value root = value;
        for (Value up = parents.get(root); up != null; up = parents.get(root)) {
            root = up;
        }
        for (Value at = value; !at.equals(root); ) {
            at = Objects.requireNonNull(parents.put(at, root));
        }
        return root;
    }

    private Web webOf(Value value) {
        return webs.computeIfAbsent(root(value), key -> new Web());
    }

    private void allow(Operand operand, Kinds kinds) {
        if (operand instanceof Value value && value.type() == Type.ANY) {
            Web web = webOf(value);
            web.allowed = web.allowed.intersect(kinds);
        }
    }

    private void survey(Function function, Block block) {
        Set<Operand> fresh = new HashSet<>();
        for (Instruction instruction : block.instructions()) {
            forEachFlow(function, instruction, (source, receiver) -> {
                passedOn.add(source);
                fresh.remove(source);
                if (source instanceof Constant.Nil) {
                    webOf(receiver).parts.add(PRESENT);
                } else if (source instanceof Constant || source.type() != receiver.type()) {
                    webOf(receiver).allowed = Kinds.NONE;
                }
            });
            if (instruction.op() == Op.CALL || instruction.op() == Op.RETURN) {
                continue;
            }
            for (int i = 0; i < instruction.operands().size(); i++) {
                allow(instruction.operand(i), i == 0 ? kindsUsableBy(instruction) : Kinds.NONE);
            }
            notePart(instruction, fresh);
            Kinds made = kindMadeBy(instruction.op());
            if (made.isEmpty()) {
                instruction.results().forEach(result -> allow(result, Kinds.NONE));
            } else {
                Web web = webOf(instruction.result());
                web.kinds = web.kinds.union(made);
                web.allocations.add(instruction);
                fresh.add(instruction.result());
            }
        }
    }

    private void notePart(Instruction instruction, Set<Operand> fresh) {
        Op op = instruction.op();
        boolean usesPart = op == Op.GET || op == Op.SET || op == Op.CAPTURE || op == Op.CODE || op == Op.LENGTH;
        if (!usesPart || !(instruction.operand(0) instanceof Value object)) {
            return;
        }
        if (!kindsUsableBy(instruction).isEmpty()) {
            webOf(object).parts.add(partOf(instruction));
        }
        if (op == Op.SET && !fresh.contains(object)) {
            changedLate.add(object);
            Instruction definition = object.definition();
            allow(object, definition == null ? Kinds.NONE : kindMadeBy(definition.op()));
        }
    }

    private static Kinds kindsUsableBy(Instruction instruction) {
        return switch (instruction.op()) {
            case GET, SET ->
                instruction.operand(1) instanceof Constant.Int || instruction.operand(1) instanceof Constant.Text
                        ? Kinds.of(Kind.ARRAY, Kind.TABLE)
                        : Kinds.NONE;
            case LENGTH -> Kinds.of(Kind.ARRAY);
            case CAPTURE, CODE -> Kinds.of(Kind.FUNCTION);
            case IS, EXPECT, NOT, BRANCH, REQUIRE -> Kinds.ALL;
            case EQ, NE -> instruction.operand(1) instanceof Constant.Nil ? Kinds.ALL : Kinds.NONE;
            default -> Kinds.NONE;
        };
    }

    private static Kinds kindMadeBy(Op op) {
        return switch (op) {
            case NEW_ARRAY, BLANK_ARRAY, ARRAY_OF -> Kinds.of(Kind.ARRAY);
            case NEW_TABLE -> Kinds.of(Kind.TABLE);
            case NEW_FUNCTION -> Kinds.of(Kind.FUNCTION);
            default -> Kinds.NONE;
        };
    }
}

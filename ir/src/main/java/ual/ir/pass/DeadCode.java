package ual.ir.pass;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import ual.ir.Access;
import ual.ir.Block;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Type;
import ual.ir.Value;

/**
 * Removes what no effect depends on.
 *
 * <p>Everything is dead until an instruction that must stay needs it. Over a whole program each result of a function, each
 * global and each region has a stand-in value that is fed by all that is returned or stored there, so need passes through
 * calls and memory as it does through block parameters.
 */
public final class DeadCode {
    private final Map<Value, List<Operand>> sources = new HashMap<>();
    private final Map<Function, List<Value>> resultStandIns = new HashMap<>();
    private final Map<Object, Value> storageStandIns = new LinkedHashMap<>();
    private final Set<Value> live = new HashSet<>();
    private final Deque<Value> work = new ArrayDeque<>();
    private final boolean isWholeProgram;

    private DeadCode(boolean isWholeProgram) {
        this.isWholeProgram = isWholeProgram;
    }

    /** Tells whether the function changed. */
    public static boolean run(Function function) {
        DeadCode pass = new DeadCode(false);
        pass.survey(function);
        pass.propagate();
        return pass.sweep(function);
    }

    /** Also removes parameters, results and stores. Gives the functions that changed. */
    public static List<Function> run(Program program) {
        DeadCode pass = new DeadCode(true);
        Set<Function> fixed = new HashSet<>(program.functionValues().values());
        for (Function function : program.functions()) {
            if (!fixed.contains(function)) {
                pass.resultStandIns.put(
                        function,
                        function.resultTypes().stream().map(Value::new).toList());
            }
        }
        program.functions().forEach(pass::survey);
        Value anywhere = pass.standIn(Access.ANYWHERE);
        pass.storageStandIns.forEach((storage, standIn) -> {
            if (storage instanceof String) {
                pass.feed(anywhere, standIn);
            }
        });
        pass.propagate();
        List<Function> changed = new ArrayList<>();
        for (Function function : program.functions()) {
            if (pass.sweep(function)) {
                changed.add(function);
            }
        }
        program.functions().forEach(pass::trimSignature);
        return changed;
    }

    private void survey(Function function) {
        List<Value> ownResults = resultStandIns.get(function);
        for (Block block : function.blocks()) {
            for (Instruction instruction : block.instructions()) {
                for (Edge edge : instruction.edges()) {
                    feedEach(edge.target().parameters(), edge.arguments());
                }
                Function callee = instruction.callee();
                List<Value> calleeResults = callee == null ? null : resultStandIns.get(callee);
                Value storage = storageOf(instruction);
                if (callee != null && calleeResults != null) {
                    feedEach(callee.parameters(), instruction.arguments());
                    feedEach(instruction.results(), calleeResults);
                    if (instruction.op() == Op.CHECK) {
                        need(instruction.operand(0));
                    }
                } else if (instruction.op() == Op.RETURN && ownResults != null) {
                    feedEach(ownResults, instruction.operands());
                } else if (storage != null && instruction.isRemovable()) {
                    feed(instruction.result(), storage);
                } else if (storage != null) {
                    instruction.operands().forEach(operand -> feed(storage, operand));
                } else if (!instruction.isRemovable()) {
                    instruction.operands().forEach(this::need);
                }
                keepGrowingChain(instruction);
            }
        }
    }

    /** A list that grows for ever must run out of memory, even though nothing reads it. */
    private void keepGrowingChain(Instruction instruction) {
        for (Edge edge : instruction.edges()) {
            for (int i = 0; i < edge.arguments().size(); i++) {
                if (heldBy(edge.arguments().get(i))
                        .contains(edge.target().parameters().get(i))) {
                    need(edge.arguments().get(i));
                }
            }
        }
        if (instruction.op() == Op.SET_GLOBAL) {
            for (Operand held : heldBy(instruction.operand(0))) {
                Instruction read = held instanceof Value value ? value.definition() : null;
                if (read != null && read.attribute().equals(instruction.attribute())) {
                    need(held);
                }
            }
        }
    }

    private static List<Operand> heldBy(Operand object) {
        Instruction made = object instanceof Value value ? value.definition() : null;
        return made != null && made.op().effect() == Op.Effect.ALLOCATES ? made.operands() : List.of();
    }

    /** The stand-in of the global or region that an instruction reads, or that alone it writes. */
    private @Nullable Value storageOf(Instruction instruction) {
        if (!isWholeProgram) {
            return null;
        }
        if (instruction.attribute() instanceof Access access && access.space() == Access.Space.RAM) {
            return instruction.op() == Op.STORE && access.region().equals(Access.ANYWHERE)
                    ? null
                    : standIn(access.region());
        }
        return instruction.attribute() instanceof Global global ? standIn(global) : null;
    }

    private Value standIn(Object storage) {
        return storageStandIns.computeIfAbsent(storage, key -> new Value(Type.ANY));
    }

    private void feedEach(List<Value> receivers, List<? extends Operand> given) {
        for (int i = 0; i < receivers.size(); i++) {
            feed(receivers.get(i), given.get(i));
        }
    }

    private void feed(Value receiver, Operand source) {
        if (source instanceof Value) {
            sources.computeIfAbsent(receiver, key -> new ArrayList<>(2)).add(source);
        }
    }

    private void need(Operand operand) {
        if (operand instanceof Value value && live.add(value)) {
            work.push(value);
        }
    }

    private void propagate() {
        Consumer<Operand> need = this::need;
        while (!work.isEmpty()) {
            Value value = work.pop();
            sources.getOrDefault(value, List.of()).forEach(need);
            Instruction definition = value.definition();
            if (definition != null && definition.isRemovable()) {
                definition.operands().forEach(need);
            }
        }
    }

    private boolean sweep(Function function) {
        boolean changed = false;
        List<Value> ownResults = resultStandIns.get(function);
        for (Block block : function.blocks()) {
            changed |= block.instructions().removeIf(this::isDead);
            for (Edge edge : block.edges()) {
                changed |= keepLive(edge.arguments(), edge.target().parameters());
            }
            if (ownResults != null && block.terminator().op() == Op.RETURN) {
                changed |= keepLive(block.terminator().operands(), ownResults);
            }
            if (isWholeProgram) {
                block.instructions().forEach(this::trimCall);
            }
        }
        for (Block block : function.blocks().subList(1, function.blocks().size())) {
            keepLive(block.parameters(), block.parameters());
        }
        return changed;
    }

    private boolean isDead(Instruction instruction) {
        if (instruction.isRemovable()) {
            return !live.contains(instruction.result());
        }
        Value storage = storageOf(instruction);
        return storage != null && !live.contains(storage);
    }

    private void trimCall(Instruction call) {
        Function callee = call.callee();
        List<Value> results = callee == null ? null : resultStandIns.get(callee);
        if (callee != null && results != null) {
            keepLive(call.arguments(), callee.parameters());
            if (call.op() == Op.CALL) {
                keepLive(call.results(), results);
            }
        }
    }

    private void trimSignature(Function function) {
        List<Value> results = resultStandIns.get(function);
        if (results != null) {
            keepLive(function.resultTypes(), results);
            keepLive(function.parameters(), function.parameters());
        }
    }

    /** Removes the items whose receivers are dead, and tells whether there were any. */
    private boolean keepLive(List<?> items, List<Value> receivers) {
        int before = items.size();
        for (int i = before - 1; i >= 0; i--) {
            if (!live.contains(receivers.get(i))) {
                items.remove(i);
            }
        }
        return items.size() < before;
    }
}

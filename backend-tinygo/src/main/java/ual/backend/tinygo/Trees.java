package ual.backend.tinygo;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.backend.tinygo.syntax.GoType;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Value;

/**
 * Decides which instructions are written inside the expression that uses them, and which are statements.
 *
 * <p>A nameless value with one use in its own block may move to that use. If it is pure it always does. Any other waits
 * on a stack, and moves only if all that came after it has moved into the same expression. Go runs the calls of an
 * expression from left to right, but may read a variable or assert a type before or after any of them. So several operands
 * that are not pure share an expression only if none acts, or if they are all plain calls in the right order.
 */
final class Trees {
    private static final int LARGEST = 10;

    /**
     * What an expression does.
     *
     * @param acts whether it may write or fault
     * @param isFragile whether it reads what may change, or is only safe after what comes before it
     */
    private record Nature(boolean acts, boolean isFragile, int size) {
        static final Nature LEAF = new Nature(false, false, 0);

        Nature with(Nature other) {
            return new Nature(acts || other.acts, isFragile || other.isFragile, size + other.size);
        }

        boolean isPure() {
            return !acts && !isFragile;
        }
    }

    private final Symbols symbols;
    private final Map<Operand, Integer> uses = new HashMap<>();
    private final Map<Operand, Nature> natures = new HashMap<>();
    private final Set<Operand> folded = new HashSet<>();

    Trees(Function function, Symbols symbols) {
        this.symbols = symbols;
        for (Instruction instruction : function.instructions()) {
            instruction.forEachUse(operand -> uses.merge(operand, 1, Integer::sum));
            if (instruction.op() == Op.GET_GLOBAL && symbols.isSettled((Global) instruction.attribute())) {
                folded.add(instruction.result());
            }
        }
        function.blocks().forEach(this::fold);
    }

    boolean isFolded(Operand operand) {
        return folded.contains(operand);
    }

    boolean isUsed(Value value) {
        return uses.containsKey(value);
    }

    /** The instructions of the block that are statements. */
    List<Instruction> roots(Block block) {
        return block.instructions().stream()
                .filter(instruction -> instruction.results().isEmpty() || !isFolded(instruction.result()))
                .toList();
    }

    /** The variables that a statement reads, apart from the arguments of its edges. */
    List<Value> leaves(Instruction root) {
        List<Value> leaves = new ArrayList<>();
        for (Operand operand : root.operands()) {
            if (operand instanceof Value value) {
                Instruction definition = value.definition();
                leaves.addAll(definition != null && isFolded(value) ? leaves(definition) : List.of(value));
            }
        }
        return leaves;
    }

    private void fold(Block block) {
        Set<Operand> usedHere = new HashSet<>();
        block.instructions().forEach(instruction -> usedHere.addAll(instruction.operands()));
        Deque<Value> waiting = new ArrayDeque<>();
        for (Instruction instruction : block.instructions()) {
            if (!instruction.results().isEmpty() && isFolded(instruction.result())) {
                continue;
            }
            Nature nature = absorb(instruction, waiting);
            Value result = instruction.results().size() == 1 ? instruction.result() : null;
            boolean mayMove = result != null
                    && (result.name().isEmpty() || instruction.op() == Op.COPY)
                    && uses.getOrDefault(result, 0) == 1
                    && usedHere.contains(result)
                    && nature.size < LARGEST;
            if (result != null && mayMove) {
                natures.put(result, nature);
                if (nature.isPure()) {
                    folded.add(result);
                } else {
                    waiting.push(result);
                }
            } else if (!nature.isPure()) {
                waiting.clear();
            }
        }
    }

    /** Folds into the instruction what it can take of the waiting values, and gives the nature of the whole. */
    private Nature absorb(Instruction instruction, Deque<Value> waiting) {
        List<Operand> operands = instruction.operands();
        Nature whole = new Nature(false, assertsType(instruction), 1);
        for (Operand operand : operands) {
            whole = isFolded(operand) ? whole.with(natures.getOrDefault(operand, Nature.LEAF)) : whole;
        }
        int before = operands.size();
        while (!waiting.isEmpty() && operands.contains(waiting.peek())) {
            int position = operands.indexOf(waiting.peek());
            Nature joined = whole.with(natures.getOrDefault(waiting.peek(), Nature.LEAF));
            if (!whole.isPure() && joined.acts && (joined.isFragile || position > before)) {
                break;
            }
            folded.add(waiting.pop());
            whole = joined;
            before = position;
        }
        return whole.with(natureOf(instruction));
    }

    /** Whether it takes an {@code any} that is held in a variable as something narrower. */
    private boolean assertsType(Instruction instruction) {
        for (int i = 0; i < instruction.operands().size(); i++) {
            if (instruction.operand(i) instanceof Value value
                    && !natures.containsKey(value)
                    && symbols.typeOf(value) == GoType.VALUE
                    && (instruction.op().isArithmetic()
                            || Symbols.typeOf(symbols.facts().at(instruction, i)) != GoType.VALUE)) {
                return true;
            }
        }
        return false;
    }

    private static Nature natureOf(Instruction instruction) {
        Op op = instruction.op();
        boolean acts = op.effect() != Op.Effect.ENDS_BLOCK && !instruction.isRemovable();
        if (op == Op.GET && instruction.operand(2).equals(Constant.ZERO)) {
            return new Nature(false, true, 0);
        }
        boolean mayPanic = op == Op.DIV || op == Op.MOD || op == Op.GET_BYTE || op == Op.CAPTURE;
        boolean reads = op.effect() == Op.Effect.READS || op.effect() == Op.Effect.ALLOCATES;
        return new Nature(acts, !acts && (mayPanic || reads), 0);
    }
}

package ual.ir.stack;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.graph.CallGraph;
import ual.ir.graph.FlowGraph;

/**
 * Decides how many of one stack's top cells are held in values at each block, call and return.
 *
 * <p>A first analysis finds how deep each function reaches, which is the most cells worth passing to it. The second
 * starts from the hope that all cells can be held, and lowers each count to the least that any way in supplies. Cells
 * below those passed stay in the caller's values, unless the callee turns out to use the part in memory.
 */
final class Depths {
    static final int MOST_CELLS = Constant.NamedStack.MOST_HELD;
    static final int UNREACHED = Integer.MAX_VALUE;

    /** A function's dealings with the stack. */
    static final class Effect {
        final Function function;
        final FlowGraph graph;

        /** The least change of depth from entry to return. */
        private int net = UNREACHED;

        private int reach;
        int takes = UNREACHED;
        int gives = UNREACHED;
        boolean usesMemory;

        private Effect(Function function) {
            this.function = function;
            graph = new FlowGraph(function);
        }
    }

    private final StackUses uses;
    private final List<Effect> bottomUp = new ArrayList<>();
    private final Map<Function, Effect> effects = new HashMap<>();
    private final Map<Block, Integer> atStart = new HashMap<>();
    private boolean hasChanged;

    Depths(StackUses uses, CallGraph calls) {
        this.uses = uses;
        for (List<Function> component : calls.components()) {
            Predicate<Function> isInvolved = function -> uses.functions().contains(function)
                    || calls.callees(function).stream().anyMatch(effects::containsKey);
            if (component.stream().anyMatch(isInvolved)) {
                component.forEach(function -> bottomUp.add(effects.computeIfAbsent(function, Effect::new)));
            }
        }
        repeat(() -> bottomUp.forEach(this::measureReach));
        atStart.clear();
        for (Effect effect : bottomUp) {
            // A root has no caller to pass it cells, or to take them from it.
            effect.takes = calls.callsTo(effect.function).isEmpty() ? 0 : UNREACHED;
            effect.gives = effect.takes;
        }
        do {
            repeat(() -> {
                for (int i = bottomUp.size() - 1; i >= 0; i--) {
                    lowerCounts(bottomUp.get(i));
                }
            });
            hasChanged = false;
            bottomUp.forEach(this::findUseOfMemory);
        } while (hasChanged);
    }

    /** The functions that use the stack, themselves or through others. */
    List<Effect> effects() {
        return bottomUp;
    }

    /** Null if the instruction is no call, or its callee leaves the stack alone. */
    @Nullable
    Effect effectOf(Instruction instruction) {
        return instruction.op() == Op.CALL ? effects.get(instruction.callee()) : null;
    }

    int heldAt(Block block) {
        return atStart.getOrDefault(block, UNREACHED);
    }

    private void repeat(Runnable round) {
        do {
            hasChanged = false;
            round.run();
        } while (hasChanged);
    }

    private int lower(int old, int offered) {
        hasChanged |= offered < old;
        return Math.min(old, offered);
    }

    private void offer(Block block, int count) {
        atStart.put(block, lower(heldAt(block), count));
    }

    private void measureReach(Effect effect) {
        offer(effect.function.entry(), 0);
        for (Block block : effect.graph.blocks()) {
            int depth = heldAt(block);
            for (int i = 0; i < block.instructions().size() && depth != UNREACHED; i++) {
                Instruction instruction = block.instructions().get(i);
                int wanted = Math.min(cellsRead(instruction) - depth, MOST_CELLS);
                hasChanged |= wanted > effect.reach;
                effect.reach = Math.max(effect.reach, wanted);
                int change = changeOfDepth(instruction);
                depth = change == UNREACHED ? UNREACHED : Math.max(-MOST_CELLS, Math.min(depth + change, MOST_CELLS));
            }
            leave(block, depth);
            if (block.terminator().op() == Op.RETURN) {
                effect.net = lower(effect.net, depth);
            }
        }
    }

    private void leave(Block block, int count) {
        for (Edge edge : block.edges()) {
            offer(edge.target(), count);
        }
    }

    private int cellsRead(Instruction instruction) {
        Effect callee = effectOf(instruction);
        if (callee != null) {
            return callee.reach > 0 ? callee.reach : -MOST_CELLS;
        }
        int count = uses.instructions().contains(instruction) ? uses.countOf(instruction) : -1;
        return switch (count < 0 ? Op.COPY : instruction.op()) {
            case NEED -> count;
            case POP, PEEK, ROLL -> count + 1;
            default -> -MOST_CELLS;
        };
    }

    private int changeOfDepth(Instruction instruction) {
        Effect callee = effectOf(instruction);
        if (callee != null) {
            return callee.net;
        }
        if (!uses.instructions().contains(instruction) || uses.countOf(instruction) < 0) {
            return 0;
        }
        return switch (instruction.op()) {
            case PUSH -> 1;
            case POP -> -1;
            default -> 0;
        };
    }

    private void lowerCounts(Effect effect) {
        offer(effect.function.entry(), effect.takes);
        for (Block block : effect.graph.blocks()) {
            int held = heldAt(block);
            for (int i = 0; i < block.instructions().size() && held != UNREACHED; i++) {
                Instruction instruction = block.instructions().get(i);
                Effect callee = effectOf(instruction);
                if (callee != null) {
                    callee.takes = lower(callee.takes, Math.min(held, callee.reach));
                }
                held = heldAfter(instruction, held);
            }
            leave(block, held);
            if (block.terminator().op() == Op.RETURN) {
                effect.gives = lower(effect.gives, held);
            }
        }
    }

    /** How many of the held cells stay with the caller. */
    static int keptOver(Effect callee, int held) {
        return callee.usesMemory ? 0 : Math.min(held - callee.takes, MOST_CELLS - Math.min(callee.gives, MOST_CELLS));
    }

    private int heldAfter(Instruction instruction, int held) {
        Effect callee = effectOf(instruction);
        if (callee != null) {
            return callee.gives == UNREACHED ? UNREACHED : keptOver(callee, held) + callee.gives;
        }
        if (!uses.instructions().contains(instruction)) {
            return held;
        }
        int count = uses.countOf(instruction);
        return switch (count < 0 ? Op.CLEAR : instruction.op()) {
            case PUSH -> Math.min(held + 1, MOST_CELLS);
            case POP -> Math.max(held - 1, 0);
            case ROLL -> Math.max(held, count + 1);
            case CLEAR -> 0;
            default -> held;
        };
    }

    private void findUseOfMemory(Effect effect) {
        if (!effect.usesMemory && effect.graph.blocks().stream().anyMatch(block -> usesMemory(effect, block))) {
            effect.usesMemory = true;
            hasChanged = true;
        }
    }

    private boolean usesMemory(Effect effect, Block block) {
        int held = heldAt(block);
        for (int i = 0; i < block.instructions().size() && held != UNREACHED; i++) {
            Instruction instruction = block.instructions().get(i);
            if (usesMemory(instruction, held)) {
                return true;
            }
            held = heldAfter(instruction, held);
        }
        int left = held;
        return left != UNREACHED
                && (block.terminator().op() == Op.RETURN
                        ? left > effect.gives
                        : block.edges().stream().anyMatch(edge -> left > heldAt(edge.target())));
    }

    private boolean usesMemory(Instruction instruction, int held) {
        if (effectOf(instruction) != null) {
            Effect callee = Objects.requireNonNull(effectOf(instruction));
            return callee.usesMemory || keptOver(callee, held) < held - callee.takes;
        }
        if (!uses.instructions().contains(instruction)) {
            return false;
        }
        int count = uses.countOf(instruction);
        return switch (count < 0 ? Op.CLEAR : instruction.op()) {
            case PUSH -> held == MOST_CELLS;
            case NEED -> count > held;
            case POP, PEEK, ROLL -> count >= held;
            case ROOM -> !uses.isUnlimited();
            default -> true;
        };
    }
}

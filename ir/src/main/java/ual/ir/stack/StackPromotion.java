package ual.ir.stack;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Substitution;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.CallGraph;
import ual.ir.infer.Facts;

/**
 * Holds the top cells of each named stack in SSA values.
 *
 * <p>A stack is its part in memory followed by the held cells. A push only adds to those, and the other words take from
 * them first, so {@code dup swap rot} leave no code. Held cells become block parameters, and parameters and results of
 * functions, in the numbers that {@link Depths} has chosen; an edge or call that has more sends the lowest to memory. Where
 * depths agree, nothing ever gets there, and the stack vanishes.
 */
public final class StackPromotion {
    private final StackUses uses;
    private final Depths depths;
    private final Depths.Effect effect;
    private final Builder builder;
    private final Substitution popped = new Substitution();
    private final List<Operand> held = new ArrayList<>();

    private StackPromotion(StackUses uses, Depths depths, Depths.Effect effect) {
        this.uses = uses;
        this.depths = depths;
        this.effect = effect;
        builder = new Builder(effect.function, effect.function.entry());
    }

    /** Says whether there are named stacks. No function values may be left, and no code that the facts call unreachable. */
    public static boolean run(Program program, Facts facts) {
        Collection<StackUses> stacks = StackUses.find(program, facts);
        for (StackUses uses : stacks) {
            CallGraph calls = new CallGraph(program);
            Depths depths = new Depths(uses, calls);
            program.functions().removeIf(function -> !calls.isReachable(function));
            for (Depths.Effect effect : depths.effects()) {
                new StackPromotion(uses, depths, effect).rewrite();
            }
        }
        return !stacks.isEmpty();
    }

    private void rewrite() {
        Function function = effect.function;
        function.blocks()
                .removeIf(block -> !block.equals(function.entry()) && depths.heldAt(block) == Depths.UNREACHED);
        for (Block block : List.copyOf(function.blocks())) {
            rewrite(block);
        }
        for (int i = 0; effect.gives != Depths.UNREACHED && i < effect.gives; i++) {
            function.resultTypes().add(Type.ANY);
        }
        popped.applyTo(function);
    }

    private void rewrite(Block block) {
        List<Instruction> code = block.takeInstructions();
        builder.moveTo(block);
        held.clear();
        boolean continues = depths.heldAt(block) != Depths.UNREACHED;
        for (int i = 0; continues && i < depths.heldAt(block); i++) {
            held.add(block.addParameter(Type.ANY, ""));
        }
        for (int i = 0; continues && i < code.size(); i++) {
            Instruction instruction = code.get(i);
            builder.setPlace(instruction.place());
            Depths.Effect callee = depths.effectOf(instruction);
            if (callee != null) {
                call(instruction, callee);
                continues = callee.gives != Depths.UNREACHED;
            } else if (uses.instructions().contains(instruction)) {
                word(instruction);
            } else if (instruction.op() == Op.RETURN) {
                keepOnly(effect.gives);
                builder.append(instruction).operands().addAll(held);
            } else {
                leave(instruction);
            }
        }
        if (!continues) {
            builder.emit(Op.UNREACHABLE);
        }
    }

    /** Sends the held cells to memory, but for so many at the top. */
    private void keepOnly(int count) {
        while (held.size() > count) {
            builder.emit(Op.PUSH, uses.stack(), held.remove(0));
        }
    }

    private void call(Instruction call, Depths.Effect callee) {
        int kept = Depths.keptOver(callee, held.size());
        keepOnly(kept + callee.takes);
        List<Operand> passed = held.subList(kept, held.size());
        builder.append(call).operands().addAll(passed);
        passed.clear();
        for (int i = 0; callee.gives != Depths.UNREACHED && i < callee.gives; i++) {
            held.add(call.addResult(new Value(Type.ANY)));
        }
    }

    private void leave(Instruction instruction) {
        if (instruction.op() == Op.JUMP) {
            keepOnly(depths.heldAt(instruction.edges().get(0).target()));
        }
        builder.append(instruction);
        for (Edge edge : instruction.edges()) {
            int wanted = depths.heldAt(edge.target());
            edge.arguments().addAll(held.subList(held.size() - wanted, held.size()));
            if (wanted < held.size()) {
                Block detour = effect.function.addBlock();
                builder.moveTo(detour);
                held.subList(0, held.size() - wanted).forEach(cell -> builder.emit(Op.PUSH, uses.stack(), cell));
                builder.jump(edge.target(), edge.arguments());
                edge.setTarget(detour);
                edge.arguments().clear();
            }
        }
    }

    private void word(Instruction instruction) {
        int count = uses.countOf(instruction);
        if (count < 0) {
            keepOnly(0);
            builder.append(instruction);
            return;
        }
        int size = held.size();
        switch (instruction.op()) {
            case PUSH -> {
                held.add(instruction.operand(1));
                keepOnly(Depths.MOST_CELLS);
            }
            case POP -> {
                if (size == 0) {
                    builder.append(instruction);
                } else {
                    popped.replace(instruction.result(), held.remove(size - 1));
                }
            }
            case PEEK -> {
                if (count < size) {
                    popped.replace(instruction.result(), held.get(size - 1 - count));
                } else {
                    recount(instruction, count - size);
                }
            }
            case NEED -> {
                if (count > size) {
                    recount(instruction, count - size);
                }
            }
            case ROOM -> {
                if (!uses.isUnlimited()) {
                    recount(instruction, count + size);
                }
            }
            case ROLL -> {
                while (held.size() <= count) {
                    held.add(0, builder.dynamic(Op.POP, uses.stack()));
                }
                held.add(held.remove(held.size() - 1 - count));
            }
            case LENGTH -> {
                Value inMemory = builder.integer(Op.LENGTH, uses.stack());
                builder.append(instruction).become(Op.ADD, inMemory, Constant.of(size));
            }
            default -> {
                held.clear();
                builder.append(instruction);
            }
        }
    }

    private void recount(Instruction instruction, int count) {
        builder.append(instruction).operands().set(1, Constant.of(count));
    }
}

package ual.backend.armthumb.flow;

import static ual.backend.armthumb.instruction.Registers.LR;
import static ual.backend.armthumb.instruction.Registers.bit;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import ual.backend.armthumb.instruction.Condition;
import ual.backend.armthumb.instruction.Form;
import ual.backend.armthumb.instruction.Inline;
import ual.backend.armthumb.instruction.Operation;
import ual.backend.armthumb.instruction.Plain;
import ual.backend.armthumb.instruction.Registers;
import ual.codegen.assembly.Symbol;
import ual.ir.Goal;
import ual.ir.Place;

/**
 * Gives a function its prologue and epilogues.
 *
 * <p>A frame is the kept registers and lr, then the slots. For speed it is built as late as possible: the blocks that
 * need it, and all that follow them, are framed, and each edge into them from outside gets the prologue. So the base
 * case of a recursion costs no push. A path that never returns saves nothing. A recursive function first compares sp
 * with {@link Registers#STACK_BOUND}.
 */
final class Frames {
    private static final int LONGEST_ADJUSTMENT = 508;
    private static final int LONGEST_COPIED_RETURN = 4;

    private final Code code;
    private final Symbol overflow;
    private final Predicate<Symbol> isRecursive;
    private final Set<BasicBlock> returning;
    private final boolean hasFarJumps;
    private int saved;

    private Frames(Code code, Symbol overflow, Predicate<Symbol> isRecursive, boolean hasFarJumps) {
        this.code = code;
        this.overflow = overflow;
        this.isRecursive = isRecursive;
        returning = code.leadingTo(block -> block.exit() instanceof Exit.Return);
        this.hasFarJumps = hasFarJumps;
    }

    /** Gives the frame's size in bytes. A far jump is a {@code bl}, so with those lr is saved from the start. */
    static int build(Code code, Goal goal, Symbol overflow, Predicate<Symbol> isRecursive, boolean hasFarJumps) {
        return new Frames(code, overflow, isRecursive, hasFarJumps).build(goal);
    }

    private int build(Goal goal) {
        Set<BasicBlock> framed = framedBlocks(goal == Goal.SPEED && !hasFarJumps);
        saved = hasFarJumps || code.contract().isRecursive() ? bit(LR) : 0;
        for (BasicBlock block : code.blocks()) {
            if (framed.contains(block) && returning.contains(block)) {
                saved |= block.writes() & (code.contract().kept() | bit(LR));
            }
        }
        saved |= saved == 0 ? 0 : bit(LR);
        int slotBytes = code.blocks().stream().anyMatch(Frames::usesSlots) ? 4 * code.slots() : 0;
        for (BasicBlock block : code.blocks()) {
            if (block.exit() instanceof Exit.Return && framed.contains(block)) {
                addEpilogue(block, slotBytes);
            } else if (endsInTailCall(block)) {
                Operation.Call call = (Operation.Call) block.removeLast().operation();
                block.end(new Exit.Tail(call.target(), call.arguments(), call.clobbers()), List.of());
            }
        }
        addPrologues(framed, slotBytes);
        Code.Contract old = code.contract();
        code.setContract(
                new Code.Contract(old.liveAtReturn() | old.kept(), old.results(), 0, old.usable(), old.isRecursive()));
        return (4 * Integer.bitCount(saved)) + slotBytes;
    }

    private static boolean usesSlots(BasicBlock block) {
        for (Line line : block.lines()) {
            if (line.operation() instanceof Plain plain
                    && (plain.form() == Form.LDR_STACK
                            || plain.form() == Form.STR_STACK
                            || Registers.has(plain.reads(), Registers.SP))) {
                return true;
            }
        }
        return false;
    }

    private boolean endsInTailCall(BasicBlock block) {
        return block.exit() instanceof Exit.Return
                && block.lastOperation() instanceof Operation.Call call
                && !isRecursive.test(call.target())
                && (call.clobbers() & code.contract().kept()) == 0;
    }

    private boolean needsFrame(BasicBlock block) {
        int count = block.lines().size() - (endsInTailCall(block) ? 1 : 0);
        int mustSave = returning.contains(block) ? code.contract().kept() | bit(LR) : 0;
        for (Line line : block.lines().subList(0, count)) {
            Operation operation = line.operation();
            boolean usesStack = operation instanceof Operation.Call
                    || operation instanceof Inline
                    || (operation instanceof Plain plain && plain.form() == Form.PUSH);
            if ((operation.writes() & mustSave) != 0
                    || (usesStack && code.contract().isRecursive())) {
                return true;
            }
        }
        return usesSlots(block);
    }

    private Set<BasicBlock> framedBlocks(boolean isLate) {
        Deque<BasicBlock> work =
                new ArrayDeque<>(code.blocks().stream().filter(this::needsFrame).toList());
        if (hasFarJumps || (!isLate && !work.isEmpty())) {
            return new HashSet<>(code.blocks());
        }
        Set<BasicBlock> caring = code.leadingTo(block -> returning.contains(block) || needsFrame(block));
        Set<BasicBlock> framed = new HashSet<>();
        while (!work.isEmpty()) {
            BasicBlock block = work.pop();
            if (caring.contains(block) && framed.add(block)) {
                work.addAll(block.successors());
            }
        }
        copyReturns(framed);
        return framed;
    }

    /** Gives the paths without a frame their own copies of the short blocks that return. */
    private void copyReturns(Set<BasicBlock> framed) {
        Map<BasicBlock, BasicBlock> copies = new HashMap<>();
        for (BasicBlock block : List.copyOf(code.blocks())) {
            if (framed.contains(block)) {
                continue;
            }
            block.successors().replaceAll(target -> {
                boolean isShortReturn =
                        target.exit() instanceof Exit.Return && target.lines().size() <= LONGEST_COPIED_RETURN;
                if (!isShortReturn || !framed.contains(target) || needsFrame(target)) {
                    return target;
                }
                return copies.computeIfAbsent(target, original -> {
                    BasicBlock copy = new BasicBlock(Math.min(block.frequency(), original.frequency()) / 2);
                    copy.continueWith(original);
                    code.blocks().add(copy);
                    return copy;
                });
            });
        }
    }

    private void addEpilogue(BasicBlock block, int slotBytes) {
        adjustStack(block, Form.ADD_SP, slotBytes);
        if (saved != 0) {
            block.end(new Exit.Return(Plain.immediate(Form.POP, saved ^ bit(LR) ^ bit(Registers.PC))), List.of());
        }
    }

    private static void adjustStack(BasicBlock block, Form form, int bytes) {
        for (int rest = bytes; rest > 0; rest -= LONGEST_ADJUSTMENT) {
            block.add(Plain.immediate(form, Math.min(rest, LONGEST_ADJUSTMENT)), Place.NOWHERE);
        }
    }

    private void addPrologues(Set<BasicBlock> framed, int slotBytes) {
        Map<BasicBlock, List<BasicBlock>> prologues = new HashMap<>();
        if (framed.contains(code.entry())) {
            prologues.put(code.entry(), prologue(code.entry(), slotBytes));
        }
        for (BasicBlock block : code.blocks()) {
            if (!framed.contains(block)) {
                block.successors()
                        .replaceAll(target -> framed.contains(target)
                                ? prologues
                                        .computeIfAbsent(target, key -> prologue(key, slotBytes))
                                        .get(0)
                                : target);
            }
        }
        List<BasicBlock> blocks = List.copyOf(code.blocks());
        code.blocks().clear();
        for (BasicBlock block : blocks) {
            code.blocks().addAll(prologues.getOrDefault(block, List.of()));
            code.blocks().add(block);
        }
    }

    private List<BasicBlock> prologue(BasicBlock target, int slotBytes) {
        List<BasicBlock> blocks = new ArrayList<>();
        BasicBlock saving = new BasicBlock(Math.min(1, target.frequency()));
        if (code.contract().isRecursive()) {
            BasicBlock check = new BasicBlock(saving.frequency());
            BasicBlock failure = new BasicBlock(0);
            failure.end(new Exit.Leave(overflow, 0), List.of());
            check.add(Plain.compare(Registers.SP, Registers.STACK_BOUND), Place.NOWHERE);
            check.end(new Exit.Fork(Condition.LO), List.of(failure, saving));
            blocks.addAll(List.of(check, failure));
        }
        if (saved != 0) {
            saving.add(Plain.immediate(Form.PUSH, saved), Place.NOWHERE);
        }
        adjustStack(saving, Form.SUB_SP, slotBytes);
        saving.jumpTo(target);
        blocks.add(saving);
        return blocks;
    }
}

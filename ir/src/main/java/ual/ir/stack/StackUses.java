package ual.ir.stack;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Program;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;
import ual.ir.interrupt.HandlerCode;

/**
 * Where one named stack is worked on.
 *
 * @param instructions those that name it, and those whose operand may be it
 * @param functions those that hold such an instruction
 */
record StackUses(Constant.NamedStack stack, Set<Instruction> instructions, Set<Function> functions) {
    static Collection<StackUses> find(Program program, Facts facts) {
        Map<Constant.NamedStack, StackUses> all = new LinkedHashMap<>();
        for (Function function : program.functions()) {
            for (Instruction instruction : function.instructions()) {
                switch (instruction.op()) {
                    case NEED, ROOM, PUSH, POP, PEEK, ROLL, CLEAR, LENGTH -> {
                        for (Site site :
                                facts.at(instruction, instruction.operand(0)).sites()) {
                            if (site.constant() instanceof Constant.NamedStack stack) {
                                StackUses uses = all.computeIfAbsent(
                                        stack, key -> new StackUses(key, new LinkedHashSet<>(), new LinkedHashSet<>()));
                                uses.instructions.add(instruction);
                                uses.functions.add(function);
                            }
                        }
                    }
                    default -> {}
                }
            }
        }
        Set<Function> inHandlers = HandlerCode.of(program);
        // A stack that handlers share with the main line must be whole in memory at all times.
        all.values()
                .removeIf(uses ->
                        !Collections.disjoint(uses.functions, inHandlers) && !inHandlers.containsAll(uses.functions));
        return all.values();
    }

    /**
     * The count or depth that an instruction on this stack takes, or 0 if it takes none. It is -1 if the instruction needs
     * the whole stack in memory: its stack or its count is not known, or it rolls from deep down.
     */
    int countOf(Instruction instruction) {
        if (!instruction.operand(0).equals(stack)) {
            return -1;
        }
        return switch (instruction.op()) {
            case NEED, ROOM, PEEK -> constantCount(instruction, Short.MAX_VALUE);
            case ROLL -> constantCount(instruction, Depths.MOST_CELLS - 1);
            default -> 0;
        };
    }

    private static int constantCount(Instruction instruction, int most) {
        return instruction.operand(1) instanceof Constant.Int count && count.value() >= 0 && count.value() <= most
                ? count.value()
                : -1;
    }

    boolean isUnlimited() {
        return stack.limit() == Constant.NamedStack.UNLIMITED;
    }
}

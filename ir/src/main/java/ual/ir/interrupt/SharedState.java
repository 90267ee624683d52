package ual.ir.interrupt;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Op;
import ual.ir.Program;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.Uses;
import ual.ir.infer.Facts;

/**
 * Turns interrupts off around the main line's dealings with the globals and objects that it shares with handlers. Neither
 * side then sees half a value, and since the switches are {@link Instruction#isBarrier barriers}, nothing is cached across
 * them. Accesses on one line with only arithmetic between them share a section, so {@code n = n + 1} loses no count.
 */
public final class SharedState {
    private static final Attribute.Name DISABLE = new Attribute.Name("interrupts.Disable", true);
    private static final Attribute.Name RESTORE = new Attribute.Name("interrupts.Restore", true);

    private final Facts facts;
    private final List<Function> mainLine;

    /** Globals and sites. */
    private final Set<Object> readByHandlers = new HashSet<>();

    private final Set<Object> writtenByHandlers = new HashSet<>();

    private SharedState(Program program, Facts facts) {
        this.facts = facts;
        Set<Function> inHandlers = HandlerCode.of(program);
        for (Function function : inHandlers) {
            for (Instruction instruction : function.instructions()) {
                (writes(instruction) ? writtenByHandlers : readByHandlers).addAll(touchedBy(instruction));
            }
        }
        mainLine = program.functions().stream()
                .filter(function -> !inHandlers.contains(function))
                .toList();
    }

    /** Runs after {@link Isolation}. */
    public static void protect(Program program, Facts facts) {
        SharedState shared = new SharedState(program, facts);
        shared.mainLine.forEach(function -> function.blocks().forEach(block -> shared.protect(function, block)));
    }

    /** Cloning tells sites apart, so a section may turn out to hold nothing that is shared. */
    public static void dropNeedless(Program program, Facts facts) {
        SharedState shared = new SharedState(program, facts);
        for (Function function : shared.mainLine) {
            Uses uses = new Uses(function);
            function.blocks().forEach(block -> shared.dropNeedless(block, uses));
        }
    }

    private void dropNeedless(Block block, Uses uses) {
        Set<Instruction> needless = new HashSet<>();
        Instruction opening = null;
        for (Instruction instruction : block.instructions()) {
            Op op = instruction.op();
            if (instruction.attribute().equals(DISABLE)) {
                opening = uses.count(instruction.result()) == 1 ? instruction : null;
            } else if (opening != null
                    && instruction.attribute().equals(RESTORE)
                    && instruction.operand(0).equals(opening.result())) {
                needless.addAll(List.of(opening, instruction));
            } else if (!(isBrief(instruction) || op == Op.SET || op == Op.SET_GLOBAL) || isShared(instruction)) {
                opening = null;
            }
        }
        block.instructions().removeIf(needless::contains);
    }

    private static boolean writes(Instruction instruction) {
        return switch (instruction.op()) {
            case SET_GLOBAL, SET, PUSH, POP, ROLL, CLEAR -> true;
            default -> false;
        };
    }

    private List<?> touchedBy(Instruction instruction) {
        return switch (instruction.op()) {
            case GET_GLOBAL, SET_GLOBAL -> List.of(instruction.attribute());
            case GET, SET, NEXT_KEY, NEED, ROOM, PUSH, POP, PEEK, ROLL, CLEAR ->
                facts.at(instruction, 0).sites();
            case LENGTH ->
                facts.at(instruction, 0).sites().stream()
                        .filter(site -> site.kind() != Kind.ARRAY)
                        .toList();
            default -> List.of();
        };
    }

    private boolean isShared(Instruction instruction) {
        return touchedBy(instruction).stream()
                .anyMatch(thing ->
                        writtenByHandlers.contains(thing) || (writes(instruction) && readByHandlers.contains(thing)));
    }

    private static boolean isBrief(Instruction instruction) {
        return switch (instruction.op()) {
            case EXPECT, EXPECT_ORDERED, REQUIRE, GET_GLOBAL, GET, LENGTH, NEED, ROOM -> true;
            default -> instruction.op().effect() == Op.Effect.NONE;
        };
    }

    private void protect(Function function, Block block) {
        List<Instruction> code = block.takeInstructions();
        Builder builder = new Builder(function, block);
        int at = 0;
        while (at < code.size()) {
            if (!isShared(code.get(at))) {
                builder.append(code.get(at++));
                continue;
            }
            int end = endOfSection(code, at);
            builder.setPlace(code.get(at).place());
            Value state = builder.value(Type.I32, Op.RUNTIME, DISABLE);
            code.subList(at, end).forEach(builder::append);
            builder.emit(Op.RUNTIME, RESTORE, state);
            at = end;
        }
    }

    private int endOfSection(List<Instruction> code, int first) {
        int end = first + 1;
        for (int at = end;
                at < code.size() && code.get(at).place().equals(code.get(first).place());
                at++) {
            if (isShared(code.get(at))) {
                end = at + 1;
            } else if (!isBrief(code.get(at))) {
                break;
            }
        }
        return end;
    }

    /** Globals and sites. */
    public static Set<Object> writtenByHandlers(Program program, Facts facts) {
        return new SharedState(program, facts).writtenByHandlers;
    }

    /** Whether it only turns interrupts off or on again. */
    public static boolean isGuard(Instruction instruction) {
        return instruction.attribute().equals(DISABLE)
                || instruction.attribute().equals(RESTORE);
    }
}

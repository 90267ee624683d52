package ual.ir.pass;

import java.util.Collection;
import ual.ir.Block;
import ual.ir.Instruction;
import ual.ir.Value;

/** A rough measure of code, in which an addition counts 1. */
public final class CodeSize {
    private CodeSize() {}

    public static int of(Collection<Block> blocks) {
        int size = 0;
        for (Block block : blocks) {
            for (Instruction instruction : block.instructions()) {
                size += of(instruction);
            }
        }
        return size;
    }

    public static int of(Instruction instruction) {
        return switch (instruction.op()) {
            case JUMP, COPY, RETURN, UNREACHABLE, ASSUME, READ, ASSIGN -> 0;
            case CALL, APPLY, RUNTIME, JOIN -> 1 + instruction.operands().size();
            // A constant that a native takes is mostly a part of its one machine instruction.
            case NATIVE ->
                1
                        + (int) instruction.operands().stream()
                                .filter(Value.class::isInstance)
                                .count();
            case NEW_ARRAY, BLANK_ARRAY, ARRAY_OF, NEW_TABLE, NEW_STRING, NEW_FUNCTION, NEW_STACK ->
                4 + instruction.operands().size();
            case GET, SET, CHARACTER, PUSH, POP, NEED, ROOM, ROLL, MUL, DIV, MOD, CHECK, REQUIRE -> 2;
            case SWITCH -> instruction.edges().size();
            default -> 1;
        };
    }
}

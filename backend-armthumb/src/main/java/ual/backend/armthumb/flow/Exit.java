package ual.backend.armthumb.flow;

import ual.backend.armthumb.instruction.Condition;
import ual.backend.armthumb.instruction.Plain;
import ual.codegen.assembly.Symbol;

/** How a block ends. */
public sealed interface Exit {
    Exit JUMP = new Jump();
    Exit UNREACHABLE = new Unreachable();

    record Jump() implements Exit {}

    /** To the first successor if the condition holds, else to the second. */
    record Fork(Condition condition) implements Exit {}

    /** To the successor whose index is in the register, which is destroyed. */
    record Table(int register) implements Exit {}

    /** The instruction is {@code bx lr} or a {@code pop} of pc. */
    record Return(Plain instruction) implements Exit {}

    /** To a routine that does not return. */
    record Leave(Symbol target, int arguments) implements Exit {}

    /** To a routine that returns to this one's caller. */
    record Tail(Symbol target, int arguments, int clobbers) implements Exit {}

    record Unreachable() implements Exit {}
}

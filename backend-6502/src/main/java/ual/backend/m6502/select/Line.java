package ual.backend.m6502.select;

import java.util.List;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.Signature;
import ual.backend.m6502.isa.Instruction;
import ual.codegen.assembly.Label;

/** A line of code whose cells have no addresses yet. The cells of a call or return are those that travel in memory. */
public sealed interface Line {
    record Mark(Label label) implements Line {}

    /** If there is a cell, or the two of a pointer, its address is to be the operand. */
    record Code(Instruction instruction, List<Cell> cells) implements Line {}

    /** The last instruction of a jump through a table. */
    record Dispatch(Instruction instruction, List<Label> targets) implements Line {}

    record Call(Instruction instruction, Signature callee, List<Cell> arguments, List<Cell> results) implements Line {}

    record Return(Instruction instruction, List<Cell> results) implements Line {}
}

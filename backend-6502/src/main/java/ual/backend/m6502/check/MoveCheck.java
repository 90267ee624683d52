package ual.backend.m6502.check;

import java.util.List;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Resource;

/** Checks the instructions for a set of moves that the allocator has asked for, which knows nothing of registers. */
public final class MoveCheck {
    /** Two instructions whose operands are the two places. */
    public record Move(Instruction load, Instruction store) {}

    private MoveCheck() {}

    /** The moves must happen all at once, and leave the {@code live} {@link Resource}s alone. */
    public static void run(List<Move> moves, List<Instruction> code, int live) {
        SymbolicProcessor before = new SymbolicProcessor(new Terms());
        SymbolicProcessor after = new SymbolicProcessor(before);
        code.forEach(after::perform);
        require(after.stack == null, "a byte is left on the stack");
        for (Move move : moves) {
            require(before.read(move.load()) == after.read(move.store()), "a byte does not arrive");
        }
        for (int resource = Resource.A; resource <= Resource.OVERFLOW; resource *= 2) {
            require(
                    (live & resource) == 0 || before.get(resource) == after.get(resource),
                    Resource.nameOf(resource) + " is lost");
        }
    }

    private static void require(boolean condition, String fault) {
        if (!condition) {
            throw new IllegalStateException("bad moves: " + fault);
        }
    }
}

package ual.backend.armthumb.select;

import java.util.List;
import ual.backend.armthumb.instruction.Condition;
import ual.backend.armthumb.instruction.Inline;
import ual.backend.armthumb.instruction.Plain;
import ual.codegen.machine.Operation;

/** What selection hands to the register allocator. A block that ends in none of the last three just jumps. */
public sealed interface Selected extends Operation {
    @Override
    default boolean hasEffect() {
        return true;
    }

    /** Instructions whose register fields are indexes into the operands. */
    record Template(List<Plain> code, boolean hasEffect) implements Selected {}

    /** Inline assembly, with an operand for each variable, and whether each holds something to begin with. */
    record Text(Inline code, List<Boolean> inputs) implements Selected {}

    /** Sets the flags for the {@link Fork} that follows. */
    record Test(Plain instruction) implements Selected {
        @Override
        public boolean writesFlags() {
            return true;
        }
    }

    /** Calls a division routine, which takes and gives values in the registers named here. */
    record Divide(boolean isSigned, boolean needsQuotient, int dividendBits) implements Selected {
        public static final int DIVIDEND = 0;
        public static final int DIVISOR = 1;
        public static final int REMAINDER = 0;
        public static final int SCRATCH = 2;
        public static final int QUOTIENT = 3;

        @Override
        public boolean hasEffect() {
            return false;
        }
    }

    /** Goes to the first successor if the condition holds, else to the second. */
    record Fork(Condition condition) implements Selected {
        @Override
        public boolean readsFlags() {
            return true;
        }
    }

    /** Goes to the successor whose index is the operand, and destroys the operand. */
    record Dispatch() implements Selected {}

    /** Ends the program, with the status in {@link #STATUS}. */
    record Stop() implements Selected {
        public static final int STATUS = 1;
    }
}

package ual.codegen.allocate;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.codegen.machine.Immediate;
import ual.codegen.machine.RegisterSet;

/** What is known of one virtual register in one round of allocation. */
final class Variable {
    /** A call that it is live across. */
    record Crossing(RegisterSet clobbers, int staticSlots, boolean isInCycle, double frequency) {}

    /** A register in which a callee takes or gives it. */
    record Hint(int register, double weight) {}

    final Ints neighbours = new Ints();
    final List<Link> links = new ArrayList<>(0);
    final List<Crossing> crossings = new ArrayList<>(0);
    final List<Hint> hints = new ArrayList<>(0);
    RegisterSet allowed;

    /** The summed frequencies of its reads and writes. */
    double traffic;

    /** The summed frequencies of the moves of constants other than 0 into it. */
    double constantLoads;

    /** How many operations it is live across. */
    int span;

    int writes;
    boolean needsRegister;
    boolean isOperand;

    /** For the low half of a pair of temporaries, the high half; otherwise -1. */
    int high = -1;

    /** The constant that it is given, if that is its only write. */
    @Nullable
    Immediate constant;

    Variable(RegisterSet allowed) {
        this.allowed = allowed;
    }

    boolean canRematerialise() {
        return constant != null && writes == 1;
    }
}

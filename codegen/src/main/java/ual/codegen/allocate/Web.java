package ual.codegen.allocate;

import java.util.ArrayList;
import java.util.List;
import ual.codegen.machine.RegisterSet;

/** Virtual registers that have been coalesced, and so get one register, or the two lanes of one pair. */
final class Web {
    static final int UNPLACED = -1;

    final Ints members = new Ints();

    /** Those that made it, the heaviest first. */
    final List<Link> links = new ArrayList<>(0);

    /** Where its first lane may be. */
    RegisterSet allowed;

    boolean isPair;
    int register = UNPLACED;

    /** What it costs to be left without a register: the cost of splitting it or, if that cannot be, of spilling it. */
    double stake;

    double traffic;

    /** How many registers it has to choose from. */
    int choice;

    /** Marks it as counted in one search of neighbours. */
    int visit;

    Web(int member, RegisterSet allowed) {
        members.add(member);
        this.allowed = allowed;
    }

    int width() {
        return isPair ? 2 : 1;
    }
}

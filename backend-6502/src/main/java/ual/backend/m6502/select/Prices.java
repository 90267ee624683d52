package ual.backend.m6502.select;

import ual.ir.Goal;

/** What a cycle and a byte cost in some place. */
record Prices(double cycle, double size) {
    static Prices of(Goal goal, double runs) {
        return goal == Goal.SPEED ? new Prices(runs, 1) : new Prices(Math.min(runs, 64) / 1024, 1);
    }

    /** Of a load or store in zero page. */
    double access() {
        return 3 * cycle + 2 * size;
    }
}

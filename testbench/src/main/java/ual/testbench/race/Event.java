package ual.testbench.race;

import ual.compiler.Options;
import ual.ir.Goal;

/** One way to build the ual side, and what is compared. */
enum Event {
    CYCLES("cycles", "ual -O2"),
    BYTES("bytes", "ual -Os"),
    UNCHECKED_BYTES("bytes, unchecked", "ual -Os --unchecked");

    private final String title;
    private final String compiler;

    Event(String title, String compiler) {
        this.title = title;
        this.compiler = compiler;
    }

    String title() {
        return title;
    }

    String compiler() {
        return compiler;
    }

    Options options() {
        return Options.DEFAULT.withGoal(this == CYCLES ? Goal.SPEED : Goal.SIZE).withUnchecked(this == UNCHECKED_BYTES);
    }

    long figure(Result result) {
        return this == CYCLES ? result.cycles() : result.bytes();
    }
}

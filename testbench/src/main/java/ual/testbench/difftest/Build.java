package ual.testbench.difftest;

import ual.codegen.Target;
import ual.compiler.Options;
import ual.ir.Goal;

/** One way to compile a program. */
public record Build(Target target, Options options) {
    public static String flag(Goal goal) {
        return switch (goal) {
            case PLAIN -> "-O0";
            case SPEED -> "-O2";
            case SIZE -> "-Os";
        };
    }

    public Build with(Options other) {
        return new Build(target, other);
    }

    /** The flags that ask for this build. */
    @Override
    public String toString() {
        return "--target " + target.name() + " " + flag(options.goal()) + (options.unchecked() ? " --unchecked" : "")
                + (options.collectorStress() ? " --collector-stress" : "");
    }
}

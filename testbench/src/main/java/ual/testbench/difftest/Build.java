package ual.testbench.difftest;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import ual.backend.tinygo.GoWriter;
import ual.codegen.Target;
import ual.compiler.Options;
import ual.ir.Goal;
import ual.ir.Machine;

/**
 * One way to compile a program.
 *
 * @param board null for Go on the host
 */
public record Build(@Nullable Target board, Options options) {
    /** Not for Go. */
    public Target target() {
        return Objects.requireNonNull(board);
    }

    public String targetName() {
        return board == null ? GoWriter.TARGET_NAME : board.name();
    }

    Machine machine() {
        return board == null ? GoWriter.MACHINE : board.machine();
    }

    public static String flag(Goal goal) {
        return switch (goal) {
            case PLAIN -> "-O0";
            case SPEED -> "-O2";
            case SIZE -> "-Os";
        };
    }

    public Build with(Options other) {
        return new Build(board, other);
    }

    /** The flags that ask for this build. */
    @Override
    public String toString() {
        return "--target " + targetName() + " " + flag(options.goal()) + (options.unchecked() ? " --unchecked" : "")
                + (options.collectorStress() ? " --collector-stress" : "");
    }
}

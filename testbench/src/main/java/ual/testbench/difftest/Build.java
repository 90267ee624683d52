package ual.testbench.difftest;

import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.backend.tinygo.GoWriter;
import ual.codegen.Target;
import ual.codegen.link.Image;
import ual.compiler.Options;
import ual.compiler.UalCompiler;
import ual.ir.Goal;
import ual.ir.Machine;
import ual.ir.pipeline.Pass;
import ual.ir.pipeline.PassObserver;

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

    Image compile(ual.frontend.tree.Program program) {
        return UalCompiler.compile(program, target(), options, audit());
    }

    /** A build that is verified has its facts checked too. */
    PassObserver audit() {
        return options.verifies() ? new FactAudit(machine()) : PassObserver.NONE;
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

    Build without(Pass pass) {
        Set<Pass> disabled = EnumSet.of(pass);
        disabled.addAll(options.disabledPasses());
        return with(options.withDisabledPasses(disabled));
    }

    /** The flags that ask for this build. */
    @Override
    public String toString() {
        return "--target " + targetName() + " " + flag(options.goal()) + (options.unchecked() ? " --unchecked" : "")
                + (options.collectorStress() ? " --collector-stress" : "");
    }
}

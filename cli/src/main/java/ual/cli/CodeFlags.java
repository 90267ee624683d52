package ual.cli;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import ual.backend.tinygo.GoWriter;
import ual.codegen.Target;
import ual.compiler.Options;
import ual.compiler.Targets;
import ual.compiler.board.BoardFiles;
import ual.frontend.diagnostic.Wording;
import ual.frontend.load.Platform;
import ual.ir.Goal;
import ual.ir.pipeline.Pass;

/** The flags that say what code to make. */
final class CodeFlags {
    @Option(
            names = "-O",
            paramLabel = "LEVEL",
            description = "-O2 optimises for speed (the default), -Os for size, and -O0 hardly at all.")
    @Nullable
    String level;

    @Option(names = "--unchecked", description = "Leave out the index, type and stack checks.")
    boolean unchecked;

    @Option(names = "--collector-stress", description = "Collect garbage at every allocation, to test the collector.")
    boolean collectorStress;

    @Option(
            names = "--verify",
            hidden = true,
            description = "Check the IR after each pass, and each register allocation.")
    boolean verifies;

    @Option(
            names = "--disable-pass",
            paramLabel = "NAME",
            split = ",",
            description = "Leave out an optional pass, such as inline.")
    List<String> disabledPasses = new ArrayList<>();

    Options options(Map<String, String> embeddedFiles) {
        Set<Pass> disabled =
                disabledPasses.stream().map(CodeFlags::optionalPass).collect(Collectors.toSet());
        return new Options(
                level == null ? Goal.SPEED : goal(level),
                unchecked,
                embeddedFiles,
                collectorStress,
                verifies,
                disabled);
    }

    private static Pass optionalPass(String name) {
        return Pass.named(name)
                .filter(Pass.optional()::contains)
                .orElseThrow(() -> Refusal.wrongCall((Pass.named(name).isPresent()
                                ? "the pass " + name + " is required"
                                : "there is no pass '" + name + "'")
                        + "; the optional ones are "
                        + Pass.optional().stream().map(Pass::label).collect(Collectors.joining(", "))));
    }

    /** The level that was asked for, or else all of them. */
    List<Goal> goals() {
        return level == null ? List.of(Goal.values()) : List.of(goal(level));
    }

    private static Goal goal(String level) {
        return switch (level) {
            case "0" -> Goal.PLAIN;
            case "2" -> Goal.SPEED;
            case "s" -> Goal.SIZE;
            default -> throw Refusal.wrongCall("there is no level -O" + level + "; the levels are -O2, -Os and -O0");
        };
    }

    static Platform platform(String name) {
        return name.equals(GoWriter.TARGET_NAME) ? new Platform(name, null) : Targets.platform(target(name));
    }

    /** A bare name is never a directory, so that what lies about cannot change a command's meaning. */
    static boolean isDirectory(String target) {
        return target.startsWith(".") || target.contains("/") || target.contains(File.separator);
    }

    static Target target(String name) {
        if (name.equals(GoWriter.TARGET_NAME)) {
            throw Refusal.wrongCall(
                    "--target " + name + " only writes Go: use ual build, which prints the command that runs the file");
        }
        if (isDirectory(name)) {
            if (!Files.exists(Path.of(name, BoardFiles.DESCRIPTION))) {
                throw Refusal.wrongCall(
                        name + " is not a board's directory: there is no " + Path.of(name, BoardFiles.DESCRIPTION));
            }
            return Targets.in(Path.of(name));
        }
        TargetNames names = new TargetNames();
        return Targets.named(name).orElseThrow(() -> {
            String nearest =
                    Files.exists(Path.of(name, BoardFiles.DESCRIPTION)) ? "./" + name : Wording.nearest(name, names);
            String advice =
                    nearest == null ? "the targets are " + String.join(", ", names) : "did you mean " + nearest + "?";
            return Refusal.wrongCall("there is no target '" + name + "'; " + advice);
        });
    }
}

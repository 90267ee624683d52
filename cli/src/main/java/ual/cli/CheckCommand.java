package ual.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import ual.backend.tinygo.GoBoard;
import ual.backend.tinygo.GoWriter;
import ual.codegen.Target;
import ual.codegen.link.DoesNotFitException;
import ual.compiler.Options;
import ual.frontend.load.Loaded;
import ual.frontend.load.Platform;
import ual.frontend.tree.Program;

@Command(
        name = "check",
        description = "Report the errors and warnings of programs or packages.",
        sortOptions = false,
        footer = {"%nExample:", "  ual check game.ual --effects --werror"})
final class CheckCommand implements Callable<Integer> {
    private final Streams streams;

    @Parameters(paramLabel = "FILE", arity = "1..*", description = "A program's main file, or a package.")
    List<Path> files = new ArrayList<>();

    @Option(
            names = {"-t", "--target"},
            paramLabel = "TARGET",
            completionCandidates = TargetNames.class,
            description = "Also report all that a build for that board would.")
    @Nullable
    String targetName;

    @Option(names = "--board", paramLabel = "NAME", description = "With --target tinygo: one of TinyGo's boards.")
    String goBoard = "";

    @Option(names = "--effects", description = "List the stack effect of every function.")
    boolean listsEffects;

    @Mixin
    CodeFlags code = new CodeFlags();

    @Mixin
    SourceFlags source = new SourceFlags();

    CheckCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() {
        Platform platform = targetName == null ? null : CodeFlags.platform(targetName);
        boolean isGo = GoWriter.TARGET_NAME.equals(targetName);
        if (!isGo && !goBoard.isEmpty()) {
            throw Refusal.wrongCall("--board is only for --target " + GoWriter.TARGET_NAME);
        }
        GoBoard board = GoBuild.board(goBoard);
        Target target = targetName == null || isGo ? null : CodeFlags.target(targetName);
        boolean isRejected = false;
        for (Path file : files) {
            Options options = code.options(source.embeddedFiles(file));
            Loaded loaded = source.check(file, platform, streams.err());
            if (listsEffects) {
                loaded.effects().forEach(streams.out()::println);
            }
            isRejected |= loaded.hasErrors() || (target != null && !source.acceptsPins(loaded, target, streams.err()));
            Program program = loaded.program();
            if (program != null && target != null) {
                isRejected |= !compiles(new Compilation(program, target, options, loaded.files())::image);
            } else if (program != null && isGo) {
                isRejected |= !compiles(() -> GoBuild.translate(program, board, options));
            }
        }
        return isRejected ? Refusal.REJECTED : 0;
    }

    /** A refusal is shown here, so that the next file is still checked. */
    private boolean compiles(Runnable compilation) {
        try {
            compilation.run();
            return true;
        } catch (Refusal | DoesNotFitException refusal) {
            Main.report(refusal, streams.err());
            return false;
        }
    }
}

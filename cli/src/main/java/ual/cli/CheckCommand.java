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
import ual.frontend.load.Loaded;
import ual.frontend.load.Platform;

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
            description = "Also report what that board does not have.")
    @Nullable
    String targetName;

    @Option(names = "--effects", description = "List the stack effect of every function.")
    boolean listsEffects;

    @Mixin
    SourceFlags source = new SourceFlags();

    CheckCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() {
        Platform platform = targetName == null ? null : CodeFlags.platform(targetName);
        boolean isRejected = false;
        for (Path file : files) {
            source.embeddedFiles(file);
            Loaded loaded = source.check(file, platform, streams.err());
            if (listsEffects) {
                loaded.effects().forEach(streams.out()::println);
            }
            isRejected |= loaded.hasErrors();
        }
        return isRejected ? Refusal.REJECTED : 0;
    }
}

package ual.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import ual.frontend.load.Loaded;

@Command(
        name = "check",
        description = "Report a program's errors and warnings.",
        sortOptions = false,
        footer = {"%nExample:", "  ual check game.ual --effects --werror"})
final class CheckCommand implements Callable<Integer> {
    private final Streams streams;

    @Parameters(paramLabel = "FILE", description = "The program's main file.")
    Path file = Path.of("");

    @Option(names = "--effects", description = "List the stack effect of every function.")
    boolean listsEffects;

    @Mixin
    SourceFlags source = new SourceFlags();

    CheckCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() {
        source.embeddedFiles(file);
        Loaded loaded = source.loadFor(file, null, streams.err());
        if (listsEffects) {
            loaded.effects().forEach(streams.out()::println);
        }
        return loaded.program() == null ? Refusal.REJECTED : 0;
    }
}

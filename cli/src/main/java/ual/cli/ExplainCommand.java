package ual.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import ual.compiler.explain.Explanation;

@Command(
        name = "explain",
        description = "Show the kinds, widths and places that the compiler chose, and the checks that remain.",
        sortOptions = false,
        footer = {"%nExample:", "  ual explain sort.ual --target c64"})
final class ExplainCommand implements Callable<Integer> {
    private final Streams streams;

    @Parameters(paramLabel = "FILE", description = "The program's main file.")
    Path file = Path.of("");

    @Option(
            names = {"-t", "--target"},
            required = true,
            paramLabel = "TARGET",
            completionCandidates = TargetNames.class,
            description = "A board of ual targets, or the ./DIRECTORY of your own.")
    String targetName = "";

    @Mixin
    CodeFlags code = new CodeFlags();

    @Mixin
    SourceFlags source = new SourceFlags();

    ExplainCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() {
        Compilation job = Compilation.of(file, CodeFlags.target(targetName), source, code, streams.err());
        streams.out().print(job.explaining(() -> Explanation.of(job.program(), job.target(), job.options())));
        return 0;
    }
}

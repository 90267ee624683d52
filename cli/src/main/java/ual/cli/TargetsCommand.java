package ual.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import ual.backend.tinygo.GoWriter;
import ual.codegen.Target;
import ual.codegen.link.OutputFormat;
import ual.compiler.Targets;
import ual.compiler.board.BoardFiles;

@Command(
        name = "targets",
        description = "List the boards, or copy one out to make your own.",
        footer = {"%nExample:", "  ual targets --export uno myboard && ual build blink.ual --target ./myboard"})
final class TargetsCommand implements Callable<Integer> {
    private final Streams streams;

    @Option(
            names = "--export",
            arity = "2",
            paramLabel = "TARGET DIR",
            hideParamSyntax = true,
            description = "Make a new directory with all of that board's description and packages.")
    List<String> export = new ArrayList<>();

    TargetsCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() {
        if (export.size() > 2) {
            throw Refusal.wrongCall("--export takes one board at a time");
        }
        if (!export.isEmpty()) {
            Map<String, String> files =
                    new BoardFiles(CodeFlags.target(export.get(0)).board()).flattened();
            Path directory = Path.of(export.get(1));
            OutputFile.writeDirectory(directory, files);
            streams.out()
                    .println("Made " + directory + ". Use it with --target "
                            + (CodeFlags.isDirectory(directory.toString()) ? "" : "./") + directory);
            return 0;
        }
        for (Target target : Targets.all()) {
            String extension = OutputFormat.usualFor(target.memory()).extension();
            streams.out().printf(Locale.ROOT, "%-10s%-6s%s%n", target.name(), extension, target.description());
        }
        streams.out()
                .printf(
                        Locale.ROOT,
                        "%-10s%-6s%s%n",
                        GoWriter.TARGET_NAME,
                        ".go",
                        "Go source, for the host or any of TinyGo's boards");
        return 0;
    }
}

package ual.cli;

import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import ual.backend.tinygo.GoWriter;
import ual.codegen.Target;
import ual.codegen.link.OutputFormat;
import ual.compiler.Targets;

@Command(name = "targets", description = "List the boards.")
final class TargetsCommand implements Callable<Integer> {
    private final Streams streams;

    TargetsCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() {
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

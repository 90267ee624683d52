package ual.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import ual.frontend.load.LoadOptions;
import ual.frontend.source.Source;
import ual.interpreter.Environment;
import ual.interpreter.Session;

@Command(
        name = "repl",
        description = "Type ual a line at a time, and see the stacks after each. Ctrl-C stops a line, Ctrl-D leaves.",
        footer = {"%nExamples:", "  ual repl", "  ual repl --stacks", "  echo '> push:6 push:7 mul' | ual repl"})
final class ReplCommand implements Callable<Integer> {
    private final Streams streams;

    @Option(names = "--stacks", description = "Take the Stacks language, with its commands `load FILE` and `run`.")
    boolean takesStacks;

    @Option(
            names = "-I",
            paramLabel = "DIR",
            description = "Look for imported packages in this directory or archive too.")
    List<Path> includePath = new ArrayList<>();

    ReplCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() {
        Dialogue dialogue = takesStacks
                ? new Dialogue.InStacks()
                : new Dialogue.InUal(LoadOptions.DEFAULT.withIncludePath(includePath));
        boolean isTyped = streams.in().equals(System.in) && Streams.isTerminal();
        try (Lines lines = isTyped ? EditedLines.open(dialogue.name()) : new PipedLines(streams.in())) {
            Session session = new Session(Environment.writingTo(streams.console())
                    .withInput(lines.input())
                    .withHostFiles(Path.of("").toAbsolutePath())
                    .withRealSleep());
            lines.onInterrupt(session::interrupt);
            for (Source entry = read(lines, dialogue); entry != null; entry = read(lines, dialogue)) {
                Integer status = session.run(dialogue.translate(entry, streams.err()));
                if (status != null) {
                    return status;
                }
                session.showStacks();
            }
        }
        return 0;
    }

    /** Lines until they make a whole entry, or null at the end of the input. */
    private static @Nullable Source read(Lines lines, Dialogue dialogue) {
        String text = "";
        while (true) {
            Lines.Line line = lines.next(
                    text.isEmpty()
                            ? dialogue.name() + ": "
                            : " ".repeat(dialogue.name().length() - 2) + "... ");
            if (line == null) {
                return text.isEmpty() ? null : new Source(Dialogue.SOURCE_NAME, text);
            }
            text = line.isCancelled() || (text + line.text()).isBlank() ? "" : text + line.text() + "\n";
            Source entry = new Source(Dialogue.SOURCE_NAME, text);
            if (!text.isEmpty() && !dialogue.isUnfinished(entry)) {
                return entry;
            }
        }
    }
}

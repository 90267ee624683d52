package ual.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import ual.cli.terminal.EditedLines;
import ual.cli.terminal.Lines;
import ual.cli.terminal.PipedLines;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Prompt;
import ual.frontend.load.StacksPrompt;
import ual.frontend.load.UalPrompt;
import ual.frontend.source.Source;
import ual.frontend.source.SourceFiles;
import ual.interpreter.Environment;
import ual.interpreter.Session;

@Command(
        name = "repl",
        description = "Type ual a line at a time, and see the stacks after each. Ctrl-C stops a line, Ctrl-D leaves.",
        footer = {"%nExamples:", "  ual repl", "  ual repl --stacks", "  echo '> push:6 push:7 mul' | ual repl"})
final class ReplCommand implements Callable<Integer> {
    private static final String SOURCE_NAME = "<prompt>";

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
    public Integer call() throws SourceFiles.Unreadable {
        Prompt prompt = takesStacks
                ? new StacksPrompt()
                : new UalPrompt(LoadOptions.DEFAULT.withIncludePath(includePath), Path.of(""));
        if (streams.isTyped()) {
            streams.out()
                    .println("Try `" + (takesStacks ? "6 7 *" : "> push:6 push:7 mul")
                            + "`. Ctrl-C stops a line, Ctrl-D leaves.");
        }
        try (Lines lines = streams.isTyped() ? EditedLines.open(prompt.language()) : new PipedLines(streams.in())) {
            Session session = new Session(Environment.writingTo(streams.console())
                    .withInput(lines.input())
                    .withHostFiles(Path.of("").toAbsolutePath())
                    .withRealSleep());
            lines.onInterrupt(session::interrupt);
            for (Source text = read(lines, prompt); text != null; text = read(lines, prompt)) {
                Prompt.Entry entry = prompt.read(text);
                entry.diagnostics().forEach(diagnostic -> streams.err().print(diagnostic.render()));
                Integer status = session.run(entry.code());
                if (status != null) {
                    return status;
                }
                session.showStacks();
            }
        }
        return 0;
    }

    /** Lines until they make a whole entry, or null at the end of the input. */
    private static @Nullable Source read(Lines lines, Prompt prompt) throws SourceFiles.Unreadable {
        String text = "";
        while (true) {
            Lines.Line line = lines.next(
                    text.isEmpty()
                            ? prompt.language() + ": "
                            : " ".repeat(prompt.language().length() - 2) + "... ");
            if (line == null) {
                return text.isEmpty() ? null : new Source(SOURCE_NAME, text);
            }
            text = line.isCancelled() || (text + line.text()).isBlank() ? "" : text + line.text() + "\n";
            Source entry = new Source(SOURCE_NAME, text);
            if (!text.isEmpty() && !prompt.isUnfinished(entry)) {
                return entry;
            }
        }
    }
}

package ual.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import ual.backend.tinygo.GoWriter;
import ual.codegen.Target;
import ual.codegen.link.OutputFormat;

@Command(
        name = "new",
        description = "Start a project: a new directory with a program that runs.",
        footer = {"%nExample:", "  ual new gadget --target uno"})
final class NewCommand implements Callable<Integer> {
    private static final String PROGRAM = """
            package main

            import "fmt"

            function square() -- ( n -- n*n )
              > dup mul
            end

            function main()
              fmt.Printf("Hello from ual!\\n")
              for n = 1, 5 do
                > push(n) square
                fmt.Printf("%d squared is %d\\n", n, pop())
              end
            end
            """;

    private final Streams streams;

    @Parameters(paramLabel = "NAME", description = "The directory to make.")
    Path directory = Path.of("");

    @Option(
            names = {"-t", "--target"},
            required = true,
            paramLabel = "TARGET",
            completionCandidates = TargetNames.class,
            description = "A board of ual targets, or the ./DIRECTORY of your own.")
    String targetName = "";

    NewCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() {
        Target target = targetName.equals(GoWriter.TARGET_NAME) ? null : CodeFlags.target(targetName);
        if (Files.exists(directory, LinkOption.NOFOLLOW_LINKS)) {
            throw Refusal.wrongCall("cannot make " + directory + ": it exists already");
        }
        try {
            Files.createDirectories(directory);
        } catch (IOException e) {
            throw Refusal.cannot("make", directory, e);
        }
        String flag = " --target " + (CodeFlags.isDirectory(targetName) ? pathFromProject() : targetName) + "\n";
        boolean runs = target != null
                && (target.board().simulator() != null || target.board().emulation() != null);
        String commands = "    ual run main.ual\n"
                + (runs ? "    ual run main.ual" + flag : "")
                + "    ual build main.ual" + flag;
        String board = target == null ? "TinyGo" : "the " + target.description();
        write("main.ual", PROGRAM);
        write("README.md", "# " + directory.getFileName() + "\n\nFor " + board + ".\n\n" + commands);
        write(
                ".gitignore",
                "/main"
                        + (target == null
                                ? ".go"
                                : OutputFormat.usualFor(target.memory()).extension()) + "\n");
        streams.out().print("Made " + directory + ". In there, try:\n" + commands);
        return 0;
    }

    /** The board's directory as a shell in the new one takes it. */
    private String pathFromProject() {
        try {
            String path = directory
                    .toRealPath()
                    .relativize(Path.of(targetName).toRealPath())
                    .toString();
            return path.matches("[\\w./-]+") ? path : "'" + path.replace("'", "'\\''") + "'";
        } catch (IOException e) {
            throw Refusal.cannot("read", Path.of(targetName), e);
        }
    }

    private void write(String name, String text) {
        OutputFile.write(directory.resolve(name), text.getBytes(StandardCharsets.UTF_8));
    }
}

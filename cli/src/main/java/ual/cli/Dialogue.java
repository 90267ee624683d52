package ual.cli;

import java.io.PrintStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Diagnostics;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Prompt;
import ual.frontend.source.Source;
import ual.frontend.source.SourceFiles;
import ual.frontend.stacks.Vocabulary;
import ual.frontend.tree.Function;
import ual.frontend.tree.Program;

/** A language as the prompt speaks it. */
interface Dialogue {
    String SOURCE_NAME = "<prompt>";

    String name();

    boolean isUnfinished(Source entry);

    /** Prints the entry's diagnostics, and gives the code to run, which is none after an error. */
    List<Function> translate(Source entry, PrintStream err);

    final class InUal implements Dialogue {
        private final Prompt prompt;

        InUal(LoadOptions options) {
            this.prompt = new Prompt(options, Path.of(""));
        }

        @Override
        public String name() {
            return "ual";
        }

        @Override
        public boolean isUnfinished(Source entry) {
            return Prompt.isUnfinished(entry);
        }

        @Override
        public List<Function> translate(Source entry, PrintStream err) {
            Prompt.Entry read = prompt.read(entry);
            read.diagnostics().forEach(diagnostic -> err.print(diagnostic.render()));
            return read.code();
        }
    }

    /** {@code load} defines a file's words, and {@code run} runs the rest of it, on the prompt's stack and variables. */
    final class InStacks implements Dialogue {
        private static final Pattern LOAD = Pattern.compile("(?i)load(?:\\s+\"?([^\n\"]*)\"?)?");

        private final Vocabulary vocabulary = new Vocabulary();
        private @Nullable Function loaded;

        @Override
        public String name() {
            return "stacks";
        }

        @Override
        public boolean isUnfinished(Source entry) {
            return !LOAD.matcher(entry.text().strip()).matches() && vocabulary.isUnfinished(entry);
        }

        @Override
        public List<Function> translate(Source entry, PrintStream err) {
            String text = entry.text().strip();
            Matcher load = LOAD.matcher(text);
            if (load.matches()) {
                return load.group(1) == null
                        ? refuse("`load` needs the name of a file", err)
                        : load(load.group(1), err);
            }
            if (text.equalsIgnoreCase("run")) {
                return loaded == null ? refuse("there is nothing to run; `load` a file first", err) : List.of(loaded);
            }
            Program program = read(entry, err);
            return program == null ? List.of() : List.of(program.units().get(0).initializer(), program.main());
        }

        private List<Function> load(String file, PrintStream err) {
            try {
                Program program = read(SourceFiles.read(Path.of(file)), err);
                if (program == null) {
                    return List.of();
                }
                loaded = program.main();
                return List.of(program.units().get(0).initializer());
            } catch (SourceFiles.Unreadable | InvalidPathException e) {
                return refuse(String.valueOf(e.getMessage()), err);
            }
        }

        private @Nullable Program read(Source source, PrintStream err) {
            Diagnostics diagnostics = new Diagnostics();
            Program program = vocabulary.read(source, diagnostics);
            diagnostics.sorted().forEach(diagnostic -> err.print(diagnostic.render()));
            return program;
        }

        private static List<Function> refuse(String message, PrintStream err) {
            err.print(Diagnostic.error(null, message).render());
            return List.of();
        }
    }
}

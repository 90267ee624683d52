package ual.frontend.load;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostics;
import ual.frontend.source.Source;
import ual.frontend.source.SourceFiles;
import ual.frontend.stacks.Vocabulary;
import ual.frontend.tree.Function;
import ual.frontend.tree.Program;

/** Reads Stacks. {@code load} defines a file's words, and {@code run} runs the rest of it, on the prompt's variables. */
public final class StacksPrompt implements Prompt {
    private static final Pattern LOAD = Pattern.compile("(?i)load(?:\\s+\"?([^\n\"]*)\"?)?");

    private final Vocabulary vocabulary = new Vocabulary();
    private final Diagnostics diagnostics = new Diagnostics();
    private @Nullable Function loaded;

    @Override
    public String language() {
        return "stacks";
    }

    @Override
    public boolean isUnfinished(Source source) {
        return !LOAD.matcher(source.text().strip()).matches() && vocabulary.isUnfinished(source);
    }

    @Override
    public Entry read(Source source) {
        String text = source.text().strip();
        Matcher load = LOAD.matcher(text);
        if (load.matches()) {
            return load.group(1) == null ? Entry.refused("`load` needs the name of a file") : load(load.group(1));
        }
        if (text.equalsIgnoreCase("run")) {
            return loaded == null ? Entry.refused("there is nothing to run; `load` a file first") : entry(loaded);
        }
        Program program = vocabulary.read(source, diagnostics);
        return program == null ? entry() : entry(program.units().get(0).initializer(), program.main());
    }

    private Entry load(String file) {
        try {
            Program program = vocabulary.read(SourceFiles.read(Path.of(file)), diagnostics);
            if (program == null) {
                return entry();
            }
            loaded = program.main();
            return entry(program.units().get(0).initializer());
        } catch (SourceFiles.Unreadable | InvalidPathException e) {
            return Entry.refused(String.valueOf(e.getMessage()));
        }
    }

    private Entry entry(Function... code) {
        return new Entry(List.of(code), diagnostics.drain());
    }
}

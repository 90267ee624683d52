package ual.cli.terminal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;

/** Lines from a terminal, with editing, and a history that is kept in the home directory. */
public final class EditedLines implements Lines {
    private final Terminal terminal;
    private final LineReader reader;
    private final Keyboard keyboard;

    private EditedLines(Terminal terminal, LineReader reader) {
        this.terminal = terminal;
        this.reader = reader;
        this.keyboard = new Keyboard(terminal, true);
    }

    public static Lines open(String language) {
        try {
            Terminal terminal = TerminalBuilder.builder().ffm(false).dumb(true).build();
            // By default JLine treats `!`, quotes and backslashes as a shell does.
            LineReaderBuilder builder = LineReaderBuilder.builder()
                    .terminal(terminal)
                    .parser(new DefaultParser().escapeChars(new char[0]).quoteChars(new char[0]))
                    .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                    .option(LineReader.Option.HISTORY_IGNORE_SPACE, false)
                    .option(LineReader.Option.INSERT_TAB, true);
            Path home = Path.of(System.getenv().getOrDefault("HOME", System.getProperty("user.home", "")));
            if (Files.isWritable(home)) {
                builder.variable(LineReader.HISTORY_FILE, home.resolve("." + language + "_history"));
            }
            return new EditedLines(terminal, builder.build());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public @Nullable Line next(String prompt) {
        keyboard.release();
        try {
            return new Line(reader.readLine(prompt), false);
        } catch (UserInterruptException e) {
            return new Line("", true);
        } catch (EndOfFileException e) {
            return null;
        }
    }

    @Override
    public InputStream input() {
        return keyboard;
    }

    @Override
    public void onInterrupt(Runnable action) {
        terminal.handle(Terminal.Signal.INT, signal -> action.run());
    }

    @Override
    public void close() {
        try {
            terminal.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

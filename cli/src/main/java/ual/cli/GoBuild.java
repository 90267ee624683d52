package ual.cli;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import ual.backend.tinygo.GoBoard;
import ual.backend.tinygo.GoWriter;
import ual.compiler.Options;
import ual.compiler.UalCompiler;
import ual.frontend.load.Loaded;
import ual.frontend.tree.Program;
import ual.ir.pipeline.PassObserver;

/** {@code ual build --target tinygo}. */
final class GoBuild {
    private final Path file;
    private final Path output;
    private final GoBoard board;

    GoBuild(Path file, Path output, String boardName) {
        if (!output.toString().endsWith(".go")) {
            throw Refusal.wrongCall("cannot write " + output + ": for " + GoWriter.TARGET_NAME + " it must end in .go");
        }
        this.file = file;
        this.output = output;
        this.board = board(boardName);
    }

    static GoBoard board(String name) {
        if (!GoBoard.isName(name)) {
            throw Refusal.wrongCall("a TinyGo board's name has only small letters, digits, '-', '_' and '.'");
        }
        return new GoBoard(name);
    }

    static String translate(Program program, GoBoard board, Options options) {
        return Compilation.explaining(
                program, null, () -> UalCompiler.toGo(program, board, options, PassObserver.NONE));
    }

    void run(SourceFlags source, CodeFlags code, Streams streams) {
        Options options = code.options(source.embeddedFiles(file));
        Loaded loaded = source.loadFor(file, CodeFlags.platform(GoWriter.TARGET_NAME), streams.err());
        Program program = SourceFlags.accepted(loaded);
        OutputFile.refuseInputs(output, loaded.files());
        OutputFile.refuseInputs(output, source.embedded);
        String text = translate(program, board, options);
        OutputFile.write(output, text.getBytes(StandardCharsets.UTF_8));
        streams.out()
                .println(output + ": " + text.lines().count() + " lines of Go; next: "
                        + board.command(forShell(output)));
    }

    private static String forShell(Path path) {
        String text = path.toString().startsWith("-") ? "./" + path : path.toString();
        return text.matches("[\\w./+-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    }
}

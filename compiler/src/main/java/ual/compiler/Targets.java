package ual.compiler;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import ual.codegen.Board;
import ual.codegen.Target;
import ual.compiler.board.BoardFiles;
import ual.compiler.board.BoardReader;
import ual.frontend.load.Platform;
import ual.frontend.lower.RuntimeSources;

/** The boards that ual compiles for. */
public final class Targets {
    private Targets() {}

    /** The built-in ones. */
    public static List<Target> all() {
        return BoardFiles.builtInNames().stream().map(Targets::builtIn).toList();
    }

    public static Optional<Target> named(String name) {
        return Optional.of(name).filter(BoardFiles.builtInNames()::contains).map(Targets::builtIn);
    }

    private static Target builtIn(String name) {
        return BoardReader.read(new Board.Directory(name, true));
    }

    /**
     * The board that a directory describes.
     *
     * @throws ual.frontend.diagnostic.Failure if the description is wrong
     */
    public static Target in(Path directory) {
        return BoardReader.read(new Board.Directory(directory.toString(), false));
    }

    static RuntimeSources runtime(Target target) {
        return new RuntimeSources(target.name(), target.cpu(), new BoardFiles(target.board())::rawPackage);
    }

    /** For {@link ual.frontend.load.LoadOptions}: what a program for that target may use. */
    public static Platform platform(Target target) {
        Board board = target.board();
        return new Platform(
                target.name(),
                target.cpu(),
                board.showsOnlyAscii(),
                target.placesBlocks(),
                new BoardFiles(board)::publicPackage);
    }
}

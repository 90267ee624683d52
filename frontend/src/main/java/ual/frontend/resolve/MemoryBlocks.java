package ual.frontend.resolve;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.source.SourceFiles;
import ual.frontend.source.Span;
import ual.frontend.tree.Builtin;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Values;

/** The members of {@code mem} that the compiler itself carries out, and so that take only constants. */
final class MemoryBlocks {

    private static final int LARGEST_BLOCK = 1 << 18;
    private static final int LARGEST_ALIGNMENT = 1 << 13;

    private final PackageScope scope;

    MemoryBlocks(PackageScope scope) {
        this.scope = scope;
    }

    Expr call(Builtin member, List<Expr> arguments, Span at) {
        if (scope.layer != null) {
            scope.fixValues();
        }
        // An argument that could not be resolved has been reported.
        if (scope.resolution.diagnostics.hasErrors() && arguments.stream().anyMatch(Expr.Varargs.class::isInstance)) {
            return new Expr.Buffer(0, at);
        }
        return switch (member) {
            case BUFFER -> buffer(arguments, at);
            case FILE -> file(arguments, at);
            default -> placed(member == Builtin.BLOCK_AT, arguments, at);
        };
    }

    private Expr buffer(List<Expr> arguments, Span call) {
        Integer size = arguments.size() == 1 ? constant(arguments.get(0)) : null;
        Span at = arguments.size() == 1 ? arguments.get(0).at() : call;
        if (size == null) {
            scope.report(Diagnostic.error(at, "the size of a `mem.Buffer` must be one constant")
                    .withHint("use a number, or a variable that is given a number once; `Array.new` takes any length"));
        } else if (size < 0) {
            scope.report(Diagnostic.error(at, "the size of a `mem.Buffer` cannot be negative, but this is " + size));
        }
        return new Expr.Buffer(size == null ? 0 : size, call);
    }

    /** The same as an array written out with the file's bytes. */
    private Expr file(List<Expr> arguments, Span at) {
        List<Expr> elements = new ArrayList<>();
        if (arguments.size() == 1 && simplify(arguments.get(0)) instanceof Expr.Str name) {
            try {
                Path file = SourceFiles.beside(
                        Path.of(at.source().path()), new String(name.bytes().getBytes(ISO_8859_1), UTF_8));
                scope.resolution.dataFiles().add(file);
                for (byte value : SourceFiles.readBytes(file, LARGEST_BLOCK)) {
                    elements.add(new Expr.Int(value & 0xFF, at));
                }

            } catch (SourceFiles.Unreadable e) {
                scope.report(Diagnostic.error(name.at(), String.valueOf(e.getMessage()))
                        .withHint("the path starts from the directory of this source file"));
            } catch (InvalidPathException e) {
                scope.report(Diagnostic.error(name.at(), "this cannot be the name of a file"));
            }
        } else {
            scope.report(Diagnostic.error(at, "`mem.File` takes one constant string, the file's name")
                    .withHint("it reads the file while compiling; `io.open` reads one while running"));
        }
        return new Expr.NewArray(new Values(elements, null), at);
    }

    private Expr placed(boolean isFixed, List<Expr> arguments, Span at) {
        Integer where = arguments.size() == 2 ? constant(arguments.get(0)) : null;
        if (where == null) {
            scope.report(Diagnostic.error(
                    at,
                    (isFixed ? "`mem.At` takes a constant address" : "`mem.Aligned` takes a constant alignment")
                            + ", then the bytes"));
            return new Expr.Buffer(0, at);
        }
        if (isFixed ? where < 0 : Integer.bitCount(where) != 1 || where < 0 || where > LARGEST_ALIGNMENT) {
            String rule = isFixed ? "an address cannot be negative" : "an alignment is a power of two up to 8192";
            scope.report(Diagnostic.error(arguments.get(0).at(), rule + ", but this is " + where));
            return new Expr.Buffer(0, at);
        }
        Expr source = simplify(arguments.get(1));
        Integer size = constant(source);
        String contents = size == null ? bytesOf(source) : "";
        if (contents == null || (size != null && (size < 0 || size > LARGEST_BLOCK))) {
            scope.report(Diagnostic.error(arguments.get(1).at(), "these are not constant bytes")
                    .withHint("give `mem.File(name)`, a string, an array of constants from -128 to 255, "
                            + "or a number of zeros up to " + LARGEST_BLOCK));
            return new Expr.Buffer(0, at);
        }
        Expr.Buffer block = new Expr.Buffer(
                size == null ? contents.length() : size, contents, isFixed ? 1 : where, isFixed ? where : -1, at);
        if (isFixed) {
            scope.resolution.fixedBlocks().add(block);
        }
        return block;
    }

    /** One char for each byte, or null if they are not constant. */
    private @Nullable String bytesOf(Expr source) {
        if (source instanceof Expr.Str text) {
            return text.bytes();
        }
        if (!(source instanceof Expr.NewArray array) || array.elements().rest() != null) {
            return null;
        }
        StringBuilder bytes = new StringBuilder();
        for (Expr element : array.elements().fixed()) {
            Integer value = constant(element);
            if (value == null || value < Byte.MIN_VALUE || value > 0xFF) {
                return null;
            }
            bytes.append((char) (value & 0xFF));
        }
        return bytes.toString();
    }

    private Expr simplify(Expr expression) {
        return scope.resolution.fixedValues().simplify(expression);
    }

    private @Nullable Integer constant(Expr expression) {
        return scope.resolution.fixedValues().constant(expression);
    }
}

package ual.frontend.resolve;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostics;
import ual.frontend.source.Span;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.Stmt;

/** What the packages of one namespace share while they are resolved, and what later checks need beside the tree. */
public final class Resolution {
    final Dialect dialect;
    final Packages packages;
    final Diagnostics diagnostics;
    final RuntimePackages library;
    private final List<Expr.InlineAssembly> inlineAssembly = new ArrayList<>();
    private final List<Expr.Buffer> fixedBlocks = new ArrayList<>();
    private final List<Path> dataFiles = new ArrayList<>();
    private final FixedValues fixedValues = new FixedValues();
    private final Map<Function, Written> functions = new LinkedHashMap<>();

    public enum Dialect {
        STANDARD,
        /** A case runs on into the next. */
        IMPLICIT_FALLTHROUGH
    }

    /** The packages that an import may name. */
    @FunctionalInterface
    public interface Packages {
        @Nullable
        PackageScope find(String name);
    }

    /**
     * How a function was written.
     *
     * @param comments the text after its parameter list
     */
    public record Written(Function function, Span comments, List<OpeningDrop> openingDrops) {}

    /** The block of a stacked {@code if_true}, whose first statement is a {@code drop}. */
    public record OpeningDrop(List<Stmt> block) {}

    public Resolution(Dialect dialect, Packages packages, Diagnostics diagnostics) {
        this(dialect, packages, diagnostics, RuntimePackages.ofInterpreter());
    }

    Resolution(Dialect dialect, Packages packages, Diagnostics diagnostics, RuntimePackages library) {
        this.library = library;
        this.dialect = dialect;
        this.packages = packages;
        this.diagnostics = diagnostics;
    }

    /** All that has been met so far. */
    public List<Expr.InlineAssembly> inlineAssembly() {
        return inlineAssembly;
    }

    /** The calls of {@code mem.At} met so far. */
    public List<Expr.Buffer> fixedBlocks() {
        return fixedBlocks;
    }

    /** What {@code mem.File} has named so far. */
    public List<Path> dataFiles() {
        return dataFiles;
    }

    public FixedValues fixedValues() {
        return fixedValues;
    }

    /** Every function met so far, inner ones and initializers included. */
    public List<Written> functions() {
        return List.copyOf(functions.values());
    }

    void register(Function function, Span comments) {
        functions.put(function, new Written(function, comments, new ArrayList<>()));
    }

    Written written(Function function) {
        return Objects.requireNonNull(functions.get(function));
    }
}

package ual.frontend.resolve;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Wording;
import ual.frontend.source.Span;
import ual.frontend.syntax.Node;
import ual.frontend.syntax.ParsedFile;
import ual.frontend.tree.Contract;
import ual.frontend.tree.Dialect;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.Global;
import ual.frontend.tree.Stmt;
import ual.frontend.tree.Unit;
import ual.frontend.tree.Values;

/** The names that one package defines. Its functions' bodies are resolved when they are first asked for. */
public final class PackageScope {
    final Resolution resolution;
    final boolean isEntry;

    /** Null for one of the user's. */
    final RuntimePackages.@Nullable Layer layer;

    private final String name;
    private final ParsedFile file;
    private final Set<String> imports = new LinkedHashSet<>();
    private final Set<String> fromLibrary = new HashSet<>();
    private final Map<String, Symbol> symbols = new LinkedHashMap<>();
    private final Set<String> privateNames = new HashSet<>();
    private final Set<String> functionNames = new HashSet<>();
    private final Map<String, Integer> innerFunctionCounts = new HashMap<>();
    private final Set<String> reportedNames = new HashSet<>();
    private final List<Global> globals = new ArrayList<>();
    private final List<Function> functions = new ArrayList<>();
    private final List<Stmt> functionStores = new ArrayList<>();
    private final Function initializer;
    private boolean initializerIsStarted;
    private boolean isOfBoard;

    /**
     * Declares the names of a file.
     *
     * @param assignedElsewhere the names of this package that other packages assign to
     */
    public PackageScope(String name, ParsedFile file, Set<String> assignedElsewhere, Resolution resolution) {
        this(name, file, resolution, null, false);
        declare(assignedElsewhere);
    }

    /** Declares the names of an entry at a prompt, on top of those of the entry before. */
    public static PackageScope ofEntry(ParsedFile entry, @Nullable PackageScope before, Resolution resolution) {
        PackageScope scope = new PackageScope("main", entry, resolution, null, true);
        if (before != null) {
            scope.symbols.putAll(before.symbols);
            scope.imports.addAll(before.imports);
            scope.fromLibrary.addAll(before.fromLibrary);
        }
        scope.declare(Set.of());
        return scope;
    }

    static PackageScope ofRuntime(String name, ParsedFile file, RuntimePackages.Layer layer, Resolution resolution) {
        PackageScope scope = new PackageScope(name, file, resolution, layer, false);
        scope.declare(Set.of());
        return scope;
    }

    private PackageScope(
            String name,
            ParsedFile file,
            Resolution resolution,
            RuntimePackages.@Nullable Layer layer,
            boolean isEntry) {
        this.layer = layer;
        this.isEntry = isEntry;
        this.name = name;
        this.file = file;
        this.resolution = resolution;
        file.imports().forEach(imported -> imports.add(imported.name()));
        file.privateNames().forEach(declared -> privateNames.add(declared.name()));
        initializer = newFunction(file.initializer().name(), file.initializer());
        initializer.defineLater(resolution.diagnostics, this::resolveInitializer);
    }

    private void declare(Set<String> assignedElsewhere) {
        Set<String> assigned = new HashSet<>(assignedElsewhere);
        Set<String> reassigned = new HashSet<>(assignedElsewhere);
        for (ParsedFile.Assignment assignment : file.assignments()) {
            if (assignment.owner().isEmpty() && (!assigned.add(assignment.name()) || !assignment.topLevel())) {
                reassigned.add(assignment.name());
            }
        }

        for (Node.FunctionLiteral literal : file.functions()) {
            declareFunction(literal, assigned.contains(literal.name()));
        }
        for (ParsedFile.Named declared : file.privateNames()) {
            declareGlobal(declared.name(), declared.at(), reassigned.contains(declared.name()));
        }
        for (ParsedFile.Assignment assignment : file.assignments()) {
            if (assignment.owner().isEmpty()) {
                declareGlobal(assignment.name(), assignment.at(), reassigned.contains(assignment.name()));
            }
        }
    }

    private void declareFunction(Node.FunctionLiteral literal, boolean isAssigned) {
        Symbol earlier = isEntry ? null : symbols.get(literal.name());
        Function function = newFunction(earlier == null ? literal.name() : innerName(literal.name(), ""), literal);
        function.defineLater(
                resolution.diagnostics, () -> new BodyResolver(this, function, literal, null).definition());
        functions.add(function);
        Expr value = new Expr.FunctionValue(function, literal.at());
        if (earlier != null) {
            report(Diagnostic.error(literal.at(), "there are two functions named " + Wording.quote(literal.name()))
                    .withNote(earlier.value().at(), "the first is here"));
        } else if (isEntry) {
            declareGlobal(literal.name(), literal.at(), true);
            Expr.GlobalVariable variable = (Expr.GlobalVariable)
                    Objects.requireNonNull(symbols.get(literal.name())).usedAt(literal.at());
            resolution.fixedValues().fix(variable.global(), value);
            functionStores.add(new Stmt.Assign(List.of(variable), Values.of(value), literal.at()));
        } else if (isAssigned) {
            Expr.Target variable = newGlobal(literal.name(), literal.at(), true);
            functionStores.add(new Stmt.Assign(List.of(variable), Values.of(value), literal.at()));
        } else if (layer != null && layer.isPublic() && !privateNames.contains(literal.name())) {
            define(literal.name(), new Expr.Library(function, literal.at()));
        } else {
            define(literal.name(), value);
        }
    }

    private void declareGlobal(String global, Span at, boolean reassigned) {
        if (!symbols.containsKey(global)) {
            newGlobal(global, at, reassigned);
        }
    }

    private Expr.Target newGlobal(String globalName, Span at, boolean reassigned) {
        Global global = new Global(name, globalName, reassigned || isEntry, layer == null ? null : initializer);
        globals.add(global);
        Expr.GlobalVariable variable = new Expr.GlobalVariable(global, at);
        define(globalName, variable);
        return variable;
    }

    private void define(String symbol, Expr value) {
        if (imports.contains(symbol)) {
            report(Diagnostic.error(value.at(), Wording.quote(symbol) + " is already the name of an imported package")
                    .withHint("choose another name, or declare a `local` inside the function"));
        }
        symbols.put(symbol, new Symbol(symbol, value, privateNames.contains(symbol)));
    }

    private Function.Definition resolveInitializer() {
        initializerIsStarted = true;
        return new BodyResolver(this, initializer, file.initializer(), null).initializer(functionStores);
    }

    /** Makes sure that the package's fixed values are known, as far as its initializer has got. */
    void fixValues() {
        if (!initializerIsStarted) {
            initializer.definition();
        }
    }

    Function newFunction(String functionName, Node.FunctionLiteral literal) {
        functionNames.add(functionName);
        Function function = layer == null
                ? new Function(
                        name,
                        functionName,
                        Dialect.USER,
                        Contract.silent(literal.parameters().size(), literal.variadic()),
                        literal.at())
                : new Function(
                        name,
                        functionName,
                        layer.isRaw() ? Dialect.RAW : Dialect.LIBRARY,
                        ContractReader.read(literal, resolution.diagnostics),
                        literal.at());
        resolution.register(function, literal.comments());
        return function;
    }

    /** A name that no other function of the package has, for one inside {@code outer}. */
    String innerName(String outer, String own) {
        String wanted = outer + "." + own;
        if (!own.isEmpty() && !functionNames.contains(wanted)) {
            return wanted;
        }
        return outer + "." + innerFunctionCounts.merge(outer, 1, Integer::sum);
    }

    /** Lets a board's public package use {@code intrinsic}, as the runtime does. */
    public void markAsBoardPackage() {
        isOfBoard = true;
    }

    boolean hasIntrinsics() {
        return isOfBoard || layer != null;
    }

    /** Says which of the file's imports are the library's, as one of the user's packages may have the same name. */
    public void importFromLibrary(Set<String> names) {
        file.imports().forEach(imported -> fromLibrary.remove(imported.name()));
        fromLibrary.addAll(names);
    }

    /** The package that is imported by that name, or else the library's; null if there is none, or it is unreadable. */
    @Nullable
    PackageScope packageNamed(String owner) {
        if (imports.contains(owner) && !fromLibrary.contains(owner)) {
            return resolution.packages.find(owner);
        }
        PackageScope importable = resolution.library.in(RuntimePackages.Layer.PACKAGES, owner);
        return importable != null ? importable : resolution.library.in(RuntimePackages.Layer.PREDECLARED, owner);
    }

    /** The public function of that name, in a package of the library. */
    @Nullable
    Function publicFunction(String member) {
        Symbol symbol = symbols.get(member);
        return symbol != null && symbol.value() instanceof Expr.Library library ? library.function() : null;
    }

    List<Function> publicFunctions() {
        return functions.stream()
                .filter(function -> publicFunction(function.name()) != null)
                .toList();
    }

    public Unit unit() {
        return new Unit(name, file.source(), globals, functions, initializer);
    }

    /** Resolves every body now, unless syntax errors have left nothing to go by. */
    public void resolveAll() {
        if (!file.blocksAreBroken()) {
            fixValues();
            functions.forEach(Function::definition);
        }
    }

    /** Whether an error about this name being undefined might only be an echo of a syntax error. */
    public boolean isDoubtful(String symbol) {
        return file.blocksAreBroken() || file.doubtfulNames().contains(symbol);
    }

    Set<String> doubtfulNames() {
        return file.doubtfulNames();
    }

    /** True the first time that a bad name is met, as once is enough to tell of it. */
    boolean isFirstComplaintAbout(String symbol) {
        return !resolution.diagnostics.isFull() && reportedNames.add(symbol);
    }

    Set<String> imports() {
        return imports;
    }

    @Nullable
    Symbol symbol(String symbol) {
        return symbols.get(symbol);
    }

    List<Symbol> symbols() {
        return List.copyOf(symbols.values());
    }

    void report(Diagnostic diagnostic) {
        resolution.diagnostics.report(diagnostic);
    }
}

package ual.frontend.resolve;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Wording;
import ual.frontend.source.Span;
import ual.frontend.syntax.Binding;
import ual.frontend.syntax.Node;
import ual.frontend.tree.Builtin;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.StackWord;

/** Binds the names that are not locals: a package's own, then its imports, then the predeclared. */
final class Names {
    private static final String INTRINSIC = "intrinsic";
    private static final List<String> PREDECLARED_PACKAGES = List.of("Array", "Stack");
    private static final Map<String, String> FOREIGN = Map.ofEntries(
            Map.entry("null", "no value is written `nil`"),
            Map.entry("NULL", "no value is written `nil`"),
            Map.entry("None", "no value is written `nil`"),
            Map.entry("string", "strings have methods, as in `s:upper()`; see also the `str` and `fmt` packages"),
            Map.entry("table", "append with `t[#t + 1] = v`, remove with `t[k] = nil`, join an array with `str.Join`"),
            Map.entry("printf", "use `fmt.Printf`"),
            Map.entry("Printf", "did you mean `fmt.Printf`?"),
            Map.entry("select", "collect the arguments into an array with `[...]`"),
            Map.entry("pcall", "a fault ends the program; return `{Ok = v}` or `{Err = text}`, and use `.consider`"),
            Map.entry("require", "use `import \"name\"` at the top of the file"),
            Map.entry("switch", "write `switch_case(value) case 1: ... default: ... end_switch`"),
            Map.entry("math.floor", "all numbers are integers, and `/` rounds towards zero"),
            Map.entry("math.ceil", "all numbers are integers; `(a + b - 1) / b` rounds a positive quotient up"),
            Map.entry("fmt.Println", "use `print`, which ends the line"),
            Map.entry("io.write", "use `con.Print` or `fmt.Printf`"),
            Map.entry("io.read", "use `con.ReadLine`"),
            Map.entry("os", "see the `sys` package"),
            Map.entry("_1", "`_1` is the value inside a handler of `.consider` that is not written as a function"),
            Map.entry("self", "name it as the first parameter, or define the method as `function object:name()`"));

    private final PackageScope scope;
    private final boolean inRuntime;

    Names(PackageScope scope) {
        this.scope = scope;
        this.inRuntime = scope.layer != null;
    }

    /** The spelling of the predeclared word that the node names, or null. */
    @Nullable
    String word(Node node) {
        return node instanceof Node.Name name
                        && StackWord.isPredeclared(name.text())
                        && scope.symbol(name.text()) == null
                ? name.text()
                : null;
    }

    /** The package that the node names, or null. */
    @Nullable
    String packageOf(Node node) {
        if (!(node instanceof Node.Name name)) {
            return null;
        }
        boolean predeclared = PREDECLARED_PACKAGES.contains(name.text())
                || (scope.isEntry && RuntimePackages.isImportable(name.text()))
                || (scope.hasIntrinsics() && name.text().equals(INTRINSIC));
        return scope.imports().contains(name.text()) || (predeclared && scope.symbol(name.text()) == null)
                ? name.text()
                : null;
    }

    /** The builtin that the member of a package is, if it is one. */
    @Nullable
    Builtin builtin(Node.Member member) {
        String owner = packageOf(member.container());
        PackageScope other = owner == null || owner.equals(INTRINSIC) ? null : scope.packageNamed(owner);
        Function function = other == null ? null : other.publicFunction(member.name());
        return function == null ? null : function.contract().builtin();
    }

    /** A function of {@link Function#BASE} or a method of {@code string}. Raw code has neither. */
    @Nullable
    Function predeclared(String owner, String member) {
        boolean isRaw = scope.layer != null && scope.layer.isRaw();
        PackageScope other = isRaw ? null : scope.resolution.library.in(RuntimePackages.Layer.PREDECLARED, owner);
        return other == null ? null : other.publicFunction(member);
    }

    /** What a name stands for, or null if that has been reported. */
    @Nullable
    Expr value(Node.Name name) {
        String text = name.text();
        Symbol symbol = scope.symbol(text);
        if (symbol != null) {
            return symbol.usedAt(name.at());
        }
        if (packageOf(name) != null) {
            scope.report(Diagnostic.error(name.at(), Wording.quote(text) + " is a package, not a value")
                    .withHint("use one of its members, as in "
                            + Wording.quote(text + "."
                                    + exportsOf(text).stream().findFirst().orElse("Name"))));
            return null;
        }
        if (text.equals("dstack") || text.equals("rstack")) {
            return new Expr.SharedStack(text.equals("rstack"), name.at());
        }
        Function predeclared = predeclared(Function.BASE, text);
        if (predeclared != null) {
            return new Expr.Library(predeclared, name.at());
        }
        if (!scope.isDoubtful(text) && scope.isFirstComplaintAbout(text)) {
            scope.report(undefined(name));
        }
        return null;
    }

    private Diagnostic undefined(Node.Name name) {
        String text = name.text();
        if (RuntimePackages.isImportable(text) || scope.resolution.packages.find(text) != null) {
            return Diagnostic.error(name.at(), "the package " + Wording.quote(text) + " is not imported")
                    .withHint("add `import \"" + text + "\"` after the `package` line");
        }
        boolean isAtPrompt = scope.isEntry && List.of("help", "exit", "quit").contains(text);
        String hint =
                isAtPrompt ? "type a statement, an expression or a stacked line; Ctrl-D leaves" : FOREIGN.get(text);
        if (hint == null) {
            hint = memberElsewhere(text, false);
        }
        if (hint == null) {
            hint = Wording.didYouMean(text, visibleNames(name));
        }
        if (hint == null) {
            hint = memberElsewhere(text, true);
        }
        return Diagnostic.error(name.at(), "unknown name " + Wording.quote(text))
                .withHint(
                        hint != null
                                ? hint
                                : "nothing declares or assigns it; a `local` is seen only later in its own block");
    }

    private List<String> visibleNames(Node.Name name) {
        List<String> names = new ArrayList<>();
        for (Binding binding = name.visible(); binding != null; binding = binding.previous()) {
            names.add(binding.local().name());
        }
        scope.symbols().forEach(symbol -> names.add(symbol.name()));
        names.addAll(scope.imports());
        scope.resolution.library.publicFunctions(Function.BASE).forEach(function -> names.add(function.name()));
        names.addAll(PREDECLARED_PACKAGES);
        names.addAll(List.of("dstack", "rstack", "true", "false", "nil"));
        names.addAll(StackWord.predeclared());
        names.addAll(List.of("if_true", "if_false", "while_true", "switch_case", "return"));
        names.addAll(scope.doubtfulNames());
        return names;
    }

    private @Nullable String memberElsewhere(String member, boolean ignoringCase) {
        List<String> owners = new ArrayList<>(scope.imports());
        owners.addAll(RuntimePackages.importable());
        for (String owner : owners) {
            for (String candidate : exportsOf(owner)) {
                if ((ignoringCase ? candidate.equalsIgnoreCase(member) : candidate.equals(member))) {
                    return "did you mean " + Wording.quote(owner + "." + candidate) + "?";
                }
            }
        }
        return null;
    }

    private List<String> exportsOf(String owner) {
        PackageScope other = scope.packageNamed(owner);
        return other == null
                ? List.of()
                : other.symbols().stream()
                        .filter(Symbol::isExported)
                        .map(Symbol::name)
                        .toList();
    }

    /** What a package's member stands for, or null if that has been reported. */
    @Nullable
    Expr member(String owner, Node.Member member) {
        Span start = member.container().at();
        Span at = start.line() == member.at().line() ? start.to(member.at()) : member.at();
        if (scope.hasIntrinsics() && owner.equals(INTRINSIC)) {
            return new Expr.Intrinsic(member.name(), at);
        }
        PackageScope other = scope.packageNamed(owner);
        Symbol symbol = other == null ? null : other.symbol(member.name());
        Expr value = other == null || symbol == null ? null : use(other, symbol, member, at);
        if (value != null) {
            return value;
        }
        boolean isBoards = other == null || (other.layer != null && other.layer.isRaw());
        if (inRuntime && scope.layer != RuntimePackages.Layer.BOARD && isBoards) {
            return new Expr.Absent(at);
        }
        boolean explained = other == null ? !inRuntime : other.isDoubtful(member.name());
        if (!explained && scope.isFirstComplaintAbout(owner + "." + member.name())) {
            scope.report(noSuchMember(owner, member));
        }
        return null;
    }

    /** Null if the symbol cannot stand here. Of the library's globals a program sees only constants, as their values. */
    private @Nullable Expr use(PackageScope other, Symbol symbol, Node.Member member, Span at) {
        Expr value = symbol.usedAt(at);
        if (other.layer == null) {
            if (!symbol.isExported()) {
                scope.report(isPrivate(other.unit().name(), symbol, member.at()));
            }
            return value;
        }
        if (!inRuntime && !symbol.isExported()) {
            return null;
        }
        if (!inRuntime && value instanceof Expr.GlobalVariable) {
            other.fixValues();
            Integer constant = other.resolution.fixedValues().constant(value);
            return constant == null ? null : new Expr.Int(constant, at);
        }
        Builtin builtin = builtin(member);
        return builtin != null && (builtin == Builtin.ASSEMBLY || builtin.makesBlock()) ? null : value;
    }

    private static Diagnostic isPrivate(String owner, Symbol symbol, Span at) {
        String name = symbol.name();
        String exported = Character.toUpperCase(name.charAt(0)) + name.substring(1);
        return Diagnostic.error(at, Wording.quote(name) + " is private to the package " + Wording.quote(owner))
                .withNote(symbol.value().at(), "it is defined here")
                .withHint(
                        symbol.isLocal()
                                ? "a `local` is never exported"
                                : "only a name that starts with a capital letter is exported"
                                        + (exported.equals(name) ? "" : ": call it " + Wording.quote(exported)));
    }

    private Diagnostic noSuchMember(String owner, Node.Member member) {
        Builtin builtin = builtin(member);
        if (builtin == Builtin.ASSEMBLY) {
            return Diagnostic.error(member.at(), "inline assembly is a statement, not a value")
                    .withHint("write its result to a variable, with `{=name:u8}` in the text");
        }
        if (builtin != null) {
            return Diagnostic.error(member.at(), "`mem." + member.name() + "` can only be called")
                    .withHint("each place that calls it has a block of its own, so it is not a value");
        }
        List<String> exports = exportsOf(owner);
        String hint = FOREIGN.getOrDefault(owner + "." + member.name(), Wording.didYouMean(member.name(), exports));
        if (hint == null) {
            hint = memberElsewhere(member.name(), true);
        }
        if (hint == null && !exports.isEmpty() && exports.size() <= 12) {
            hint = "it has " + String.join(", ", exports);
        }
        return Diagnostic.error(member.at(), Wording.quote(owner) + " has no member " + Wording.quote(member.name()))
                .withHint(hint);
    }
}

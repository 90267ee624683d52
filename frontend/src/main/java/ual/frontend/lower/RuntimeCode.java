package ual.frontend.lower;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.frontend.load.RuntimePackages;
import ual.frontend.source.Source;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.Global;
import ual.frontend.tree.Stmt;
import ual.frontend.tree.Unit;

/** The trees of the runtime's packages, each read when it is first needed. */
final class RuntimeCode {
    private final Set<Source> read = new HashSet<>();
    private final RuntimePackages packages;

    RuntimeCode(RuntimeSources sources) {
        packages = new RuntimePackages(name -> remember(sources.find(name)));
    }

    private @Nullable Source remember(@Nullable Source source) {
        if (source != null) {
            read.add(source);
        }
        return source;
    }

    private Unit unit(String name) {
        Unit unit = packages.unit(name);
        if (unit == null) {
            throw new IllegalStateException("the runtime has no package " + name);
        }
        return unit;
    }

    /** The function of a name such as {@code text.Concat}. */
    Function function(String name) {
        int dot = name.indexOf('.');
        Function function = unit(name.substring(0, dot)).function(name.substring(dot + 1));
        if (function == null) {
            throw new IllegalStateException("the runtime has no function " + name);
        }
        return function;
    }

    Dialect dialectOf(Function function) {
        return dialectOf(function.at().source());
    }

    Dialect dialectOf(Global ofRuntime) {
        return dialectOf(unit(ofRuntime.packageName()).source());
    }

    private Dialect dialectOf(Source source) {
        if (!read.contains(source)) {
            return Dialect.USER;
        }
        return RuntimeSources.isRaw(source) ? Dialect.RAW : Dialect.LIBRARY;
    }

    /** A function of the library whose first parameter is called {@code at} gets the location of the user's call there. */
    boolean takesLocation(Function function) {
        return dialectOf(function) == Dialect.LIBRARY
                && !function.parameters().isEmpty()
                && function.parameters().get(0).name().equals("at");
    }

    /** What the top level of its package assigns to a global of the runtime. */
    @Nullable
    Expr initializer(Global global) {
        for (Stmt statement : unit(global.packageName()).initializer().body()) {
            if (statement instanceof Stmt.Assign assign
                    && assign.targets().get(0) instanceof Expr.GlobalVariable target
                    && target.global().equals(global)) {
                return assign.values().fixed().isEmpty()
                        ? assign.values().rest()
                        : assign.values().fixed().get(0);
            }
        }
        return null;
    }
}

package ual.frontend.lower;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.frontend.load.RuntimePackages;
import ual.frontend.source.Source;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.Global;
import ual.frontend.tree.Stmt;
import ual.frontend.tree.Unit;
import ual.ir.Place;
import ual.ir.Rejection;

/** The trees of the runtime's packages, each read when it is first needed. */
final class RuntimeCode {
    private final Set<Source> read = new HashSet<>();
    private final RuntimePackages packages;
    private final String boardName;

    RuntimeCode(RuntimeSources sources) {
        packages = new RuntimePackages(name -> remember(sources.find(name)));
        boardName = sources.boardName();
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

    /** The global of a name such as {@code pins.LED}, or null. */
    @Nullable
    Global global(String name) {
        Unit unit = packages.unit(name.substring(0, name.indexOf('.')));
        List<Global> globals = unit == null ? List.of() : unit.globals();
        return globals.stream()
                .filter(global -> global.toString().equals(name))
                .findAny()
                .orElse(null);
    }

    /** Refuses a function of the library for which the board has no code. */
    void checkAvailable(Expr.Library use) {
        String need = Devices.need(use.builtin());
        if (need == null) {
            return;
        }
        int dot = need.indexOf('.');
        Unit unit = packages.unit(need.substring(0, dot));
        if (unit == null || (unit.function(need.substring(dot + 1)) == null && global(need) == null)) {
            throw new Rejection(
                    Rejection.Reason.UNAVAILABLE,
                    new Place(use.at().fileName(), use.at().line()),
                    "`" + use.builtin().spelling() + "` is not available on the target `" + boardName + "`",
                    List.of());
        }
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

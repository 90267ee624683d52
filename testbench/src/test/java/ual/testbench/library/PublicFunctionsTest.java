package ual.testbench.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import ual.frontend.resolve.RuntimePackages;
import ual.frontend.tree.Builtin;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.Walk;
import ual.ir.Goal;
import ual.ir.Rejection;

/** What holds for every function of the library, a new one included. Bodies are otherwise read only when they are used. */
class PublicFunctionsTest {
    static Stream<Function> all() {
        RuntimePackages library = RuntimePackages.ofInterpreter();
        return Stream.concat(
                        Stream.of(Function.BASE, "Array", "Stack", "string"), RuntimePackages.importable().stream())
                .flatMap(name -> library.publicFunctions(name).stream());
    }

    @ParameterizedTest
    @MethodSource("all")
    void hasADocComment(Function function) {
        assertThat(function.at().source().line(function.at().line() - 1)).startsWith("-- ");
    }

    /** A misspelt member of a raw package would pass for one that the board lacks. */
    @ParameterizedTest
    @MethodSource("all")
    void theInterpretersBoardHasAllThatItNeeds(Function function) {
        List<Function> unread = new ArrayList<>(List.of(function));
        Set<Function> seen = new HashSet<>();
        Walk walk = new Walk(statement -> {}, expression -> {
            assertThat(expression).isNotInstanceOf(Expr.Absent.class);
            if (expression instanceof Expr.FunctionValue value && seen.add(value.function())) {
                unread.add(value.function());
            }
        });
        while (!unread.isEmpty()) {
            walk.block(unread.remove(0).body());
        }
    }

    @ParameterizedTest
    @MethodSource("all")
    void isLoweredWithArgumentsOfAnyKind(Function function) {
        Builtin builtin = function.contract().builtin();
        if (builtin != null && (builtin == Builtin.ASSEMBLY || builtin.makesBlock())) {
            return;
        }
        String name = function.packageName();
        String use = name.equals("string") ? "x:" + function.name() + "(...)" : "(" + function.spelling() + ")(...)";
        String imported = RuntimePackages.isImportable(name) ? "import '" + name + "'" : "";
        Trial trial = Trial.of("package main " + imported + " function main(x, ...) return " + use + " end");
        try {
            assertThat(trial.lower(Trial.WIDE, Goal.SPEED).program().functions())
                    .hasSizeGreaterThan(1);
        } catch (Rejection e) {
            assertThat(e).hasMessage("`%s` is not available on the target `host`", function.spelling());
        }
    }
}

package ual.backend.tinygo.syntax;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement. The lists of statements inside one may be changed. */
public sealed interface Stmt {
    static Stmt unreachable() {
        return new Run(Expr.call("panic", Expr.quote("unreachable")));
    }

    /** The expressions of the statement itself, without those of its bodies. */
    default List<Expr> expressions() {
        return List.of();
    }

    default List<List<Stmt>> bodies() {
        return List.of();
    }

    record Declare(Expr.Local local) implements Stmt {}

    record Assign(List<Expr> targets, List<Expr> values, boolean declares) implements Stmt {
        public Assign(Expr target, Expr value) {
            this(List.of(target), List.of(value), false);
        }

        @Override
        public List<Expr> expressions() {
            List<Expr> all = new ArrayList<>(targets);
            all.addAll(values);
            return all;
        }

        /** The right side if this is {@code x = x op y}. */
        public Expr.@Nullable Binary update() {
            return targets.size() == 1
                            && !declares
                            && values.get(0) instanceof Expr.Binary binary
                            && binary.precedence() > 3
                            && binary.left().equals(targets.get(0))
                            && (targets.get(0) instanceof Expr.Local || targets.get(0) instanceof Expr.Atom)
                    ? binary
                    : null;
        }
    }

    record Run(Expr call) implements Stmt {
        @Override
        public List<Expr> expressions() {
            return List.of(call);
        }
    }

    record Return(List<Expr> values) implements Stmt {
        @Override
        public List<Expr> expressions() {
            return values;
        }
    }

    record If(Expr condition, List<Stmt> then, List<Stmt> otherwise) implements Stmt {
        @Override
        public List<Expr> expressions() {
            return List.of(condition);
        }

        @Override
        public List<List<Stmt>> bodies() {
            return List.of(then, otherwise);
        }
    }

    record For(
            @Nullable Assign start,
            @Nullable Expr condition,
            @Nullable Assign advance,
            List<Stmt> body) implements Stmt {
        @Override
        public List<Expr> expressions() {
            List<Expr> all = new ArrayList<>(start == null ? List.of() : start.expressions());
            all.addAll(condition == null ? List.of() : List.of(condition));
            all.addAll(advance == null ? List.of() : advance.expressions());
            return all;
        }

        @Override
        public List<List<Stmt>> bodies() {
            return List.of(body);
        }
    }

    record Switch(Expr subject, List<Case> cases) implements Stmt {
        @Override
        public List<Expr> expressions() {
            return List.of(subject);
        }

        @Override
        public List<List<Stmt>> bodies() {
            return cases.stream().map(Case::body).toList();
        }
    }

    /** The default has no keys. */
    record Case(List<Integer> keys, List<Stmt> body) {}

    /** A {@code break}, {@code continue} or {@code goto}, with its label if it has one. */
    record Jump(String text) implements Stmt {}

    record Label(String name, boolean isOfGoto) implements Stmt {}
}

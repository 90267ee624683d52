package ual.frontend.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostics;
import ual.frontend.diagnostic.Wording;
import ual.frontend.resolve.Resolution;
import ual.frontend.source.Span;
import ual.frontend.tree.BinaryOp;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.Kind;
import ual.frontend.tree.StackWord;
import ual.frontend.tree.Stmt;
import ual.frontend.tree.UnaryOp;
import ual.frontend.tree.Walk;

/**
 * Warns of operations that fault whenever they run. It reads the tree, not
 * the optimiser's facts, so that the warnings are the same for every target and level.
 */
public final class Foresight {
    private static final String FROM_ZERO = "arrays and strings are indexed from 0 to `#a - 1`";

    private final Evident evident;
    private final Diagnostics diagnostics;
    private final CallForesight calls;
    private final Set<Span> explained;

    private Foresight(Evident evident, Diagnostics diagnostics, Set<Span> explained) {
        this.evident = evident;
        this.diagnostics = diagnostics;
        this.calls = new CallForesight(evident, diagnostics);
        this.explained = explained;
    }

    /**
     * Checks every function, also for misspelt members and other slips.
     *
     * @param asciiConsole whether to warn of string literals beyond ASCII
     */
    public static void check(Resolution resolution, boolean asciiConsole, Diagnostics diagnostics) {
        List<Function> functions = resolution.functions().stream()
                .map(Resolution.Written::function)
                .toList();
        Evident evident = new Evident(functions, resolution.fixedValues());
        Foresight foresight = new Foresight(evident, diagnostics, MemberNames.check(functions, evident, diagnostics));
        Walk walk = new Walk(foresight::statement, foresight::expression);
        for (Function function : functions) {
            foresight.block(function.body());
            walk.block(function.body());
        }
        Slips.check(functions, evident, asciiConsole, diagnostics);
        GlobalUses.check(functions, diagnostics);
    }

    private void statement(Stmt statement) {
        if (statement instanceof Stmt.If choice) {
            choice.branches().forEach(branch -> block(branch.body()));
            block(choice.otherwise());
        } else if (statement instanceof Stmt.While loop) {
            block(loop.prelude());
            block(loop.body());
        } else if (statement instanceof Stmt.ForRange loop) {
            countingLoop(loop);
            block(loop.body());
        } else if (statement instanceof Stmt.ForIn loop) {
            refuse(loop.source(), loop.at(), "`for` cannot go over", Kind.NUMBER, Kind.NIL);
            block(loop.body());
        } else if (statement instanceof Stmt.Switch choice) {

            choice.cases().forEach(option -> block(option.body()));
            block(choice.otherwise());
        } else if (statement instanceof Stmt.Assign assign) {
            for (Expr.Target target : assign.targets()) {
                if (target instanceof Expr.Index index && evident.kind(index.container()) == Kind.STRING) {
                    fault(
                            index.at(),
                            "wrong type",
                            "a string cannot be changed",
                            "build a new one with `..` and `s:sub`");
                }
            }
        }
    }

    /** Looks at neighbouring words: a constant that is pushed, and the word that takes it. */
    private void block(@Nullable List<Stmt> statements) {
        for (int i = 1; statements != null && i < statements.size(); i++) {
            Use push = Use.of(statements.get(i - 1));
            Use user = Use.of(statements.get(i));
            if (push == null
                    || user == null
                    || push.word != StackWord.PUSH
                    || push.last == null
                    || !isSame(push.stack, user.stack)) {
                continue;
            }
            Integer constant = evident.constant(push.last);
            if (constant != null && (user.word == StackWord.STORE || user.word == StackWord.STORE16)) {
                calls.checkWidth(constant, user.word.accessWidth(), user.word.spelling(), "store", push.last.at());
            } else if (constant != null
                    && constant == 0
                    && (user.word == StackWord.DIV || user.word == StackWord.MOD)) {
                fault(statements.get(i).at(), "division by zero", "the divisor is always 0", null);
            }
        }
    }

    /** A statement that is one word, with its last argument. */
    private record Use(Expr stack, StackWord word, @Nullable Expr last) {
        static @Nullable Use of(Stmt statement) {
            Expr expression = statement instanceof Stmt.Evaluate evaluate ? evaluate.expression() : null;
            if (expression instanceof Expr.Word word) {
                return new Use(word.stack(), word.word(), word.arguments().last());
            }
            if (expression instanceof Expr.MethodCall call && call.word() != null) {
                return new Use(call.receiver(), call.word(), call.arguments().last());
            }
            return null;
        }
    }

    private static boolean isSame(Expr one, Expr other) {
        return (one instanceof Expr.SharedStack a
                        && other instanceof Expr.SharedStack b
                        && a.isReturnStack() == b.isReturnStack())
                || (one instanceof Expr.LocalVariable c
                        && other instanceof Expr.LocalVariable d
                        && c.local().equals(d.local()))
                || (one instanceof Expr.GlobalVariable e
                        && other instanceof Expr.GlobalVariable f
                        && e.global().equals(f.global()));
    }

    private void countingLoop(Stmt.ForRange loop) {
        for (Expr bound : List.of(loop.first(), loop.last(), loop.step())) {
            needInteger(bound, loop.at(), "`for` counts with integers");
        }
        Integer first = evident.constant(loop.first());
        Integer last = evident.constant(loop.last());
        Integer step = evident.constant(loop.step());
        if (step != null && step == 0) {
            fault(loop.step().at(), "bad argument", "the step of a `for` cannot be 0", null);
        } else if (step != null && step == 1 && first != null && last != null && first <= last) {
            for (Expr.Index index : indexesOfEveryRound(loop)) {
                checkIndex(index, last, "in the last round, ");
            }
        } else if (step != null
                && step == 1
                && loop.last() instanceof Expr.Unary length
                && length.op() == UnaryOp.LENGTH) {
            Kind kind = evident.kind(length.operand());
            for (Expr.Index index : indexesOfEveryRound(loop)) {
                if ((kind == Kind.ARRAY || kind == Kind.STRING) && isSame(index.container(), length.operand())) {
                    fault(index.at(), "index out of range", "in the last round, the index is the length", FROM_ZERO);
                }
            }
        }
    }

    /** The uses of the loop's variable as an index that no round can miss. */
    private static List<Expr.Index> indexesOfEveryRound(Stmt.ForRange loop) {
        List<Expr.Index> indexes = new ArrayList<>();
        boolean[] straight = {!loop.variable().reassigned()};
        Walk walk = new Walk(statement -> {}, expression -> {
            straight[0] &= !(expression instanceof Expr.And
                    || expression instanceof Expr.Or
                    || expression instanceof Expr.Consider);
            if (expression instanceof Expr.Index index
                    && index.key() instanceof Expr.LocalVariable key
                    && key.local().equals(loop.variable())) {
                indexes.add(index);
            }
        });
        for (Stmt statement : loop.body()) {
            if (!(statement instanceof Stmt.Assign
                    || statement instanceof Stmt.Declare
                    || statement instanceof Stmt.Evaluate)) {
                return List.of();
            }
            walk.block(List.of(statement));
        }
        return straight[0] ? indexes : List.of();
    }

    private void expression(Expr expression) {
        if (expression instanceof Expr.Chain chain) {
            chain(chain);
        } else if (expression instanceof Expr.Unary unary && unary.op() == UnaryOp.LENGTH) {
            refuse(unary.operand(), unary.at(), "there is no length of", Kind.NUMBER, Kind.NIL, Kind.FUNCTION);
        } else if (expression instanceof Expr.Unary unary && unary.op() != UnaryOp.NOT) {
            needInteger(unary.operand(), unary.at(), "`" + unary.op().symbol() + "` takes an integer");
        } else if (expression instanceof Expr.Index index && !explained.contains(index.at())) {
            index(index);
        } else if (expression instanceof Expr.Call call) {
            calls.check(call);
        } else if (expression instanceof Expr.MethodCall call) {
            calls.check(call);
        } else if (expression instanceof Expr.Word word) {
            need(Kind.STACK, word.stack(), word.stack().at(), "a stacked line works on a stack");
        } else if (expression instanceof Expr.Consider consider) {
            need(Kind.TABLE, consider.subject(), consider.at(), "`consider` takes a table with `Ok` or `Err`");
        }
    }

    private void chain(Expr.Chain chain) {
        Kind left = evident.kind(chain.first());
        for (Expr.Link link : chain.links()) {
            BinaryOp op = link.op();
            Kind right = evident.kind(link.operand());
            Integer divisor = op.divides() ? evident.constant(link.operand()) : null;
            Kind wrong = !takes(op, left) ? left : !takes(op, right) ? right : null;
            if (wrong != null) {
                String hint = op == BinaryOp.CONCAT
                        ? "`tostring` turns any value into a string"
                        : wrong == Kind.STRING ? "`..` joins strings, and `tonumber` reads a number from one" : null;
                fault(link.at(), "wrong type", "`" + op.symbol() + "` cannot take " + Evident.describe(wrong), hint);
            } else if (op.orders() && left != null && right != null && left != right) {
                fault(
                        link.at(),
                        "wrong type",
                        "`" + op.symbol() + "` cannot compare " + Evident.describe(left) + " with "
                                + Evident.describe(right),
                        null);
            } else if (divisor != null && divisor == 0) {
                fault(link.at(), "division by zero", "the divisor is always 0", null);
            }
            left = op == BinaryOp.CONCAT ? Kind.STRING : Kind.NUMBER;
        }
    }

    private static boolean takes(BinaryOp op, @Nullable Kind kind) {
        return kind == null
                || kind == Kind.NUMBER
                || op == BinaryOp.EQ
                || op == BinaryOp.NE
                || (kind == Kind.STRING && (op.orders() || op == BinaryOp.CONCAT));
    }

    private void index(Expr.Index index) {
        Kind container = evident.kind(index.container());
        Kind key = evident.kind(index.key());
        if (container == Kind.ARRAY || container == Kind.STRING) {
            needInteger(index.key(), index.at(), Evident.describe(container) + " is indexed by an integer");
            Integer position = evident.constant(index.key());
            if (position != null) {
                checkIndex(index, position, "");
            }
        } else if (container != null && container != Kind.TABLE) {
            fault(
                    index.at(),
                    "wrong type",
                    Evident.describe(container) + " has no "
                            + Wording.quote(index.at().text()),
                    container == Kind.STACK && index.key() instanceof Expr.Str name
                            ? Wording.didYouMean(name.bytes(), StackWord.methods())
                            : null);
        } else if (key != null && key != Kind.NUMBER && key != Kind.STRING) {
            fault(index.at(), "wrong type", "a key is an integer or a string, not " + Evident.describe(key), null);
        }
    }

    private void checkIndex(Expr.Index index, int position, String when) {
        Integer length = evident.length(index.container());
        if (length != null && (position < 0 || position >= length)) {
            fault(
                    index.at(),
                    "index out of range",
                    when + "the index is " + position + " and the length is " + length,
                    FROM_ZERO);
        }
    }

    private void needInteger(Expr operand, Span at, String rule) {
        need(Kind.NUMBER, operand, at, rule);
    }

    private void need(Kind wanted, Expr operand, Span at, String rule) {
        Kind kind = evident.kind(operand);
        if (kind != null && kind != wanted) {
            fault(at, "wrong type", rule + ", not " + Evident.describe(kind), null);
        }
    }

    private void refuse(Expr operand, Span at, String phrase, Kind... refused) {
        Kind kind = evident.kind(operand);
        if (kind != null && List.of(refused).contains(kind)) {
            fault(at, "wrong type", phrase + " " + Evident.describe(kind), null);
        }
    }

    private void fault(Span at, String kind, String cause, @Nullable String hint) {
        diagnostics.report(CallForesight.fault(at, kind, cause).withHint(hint));
    }
}

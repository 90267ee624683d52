package ual.frontend.check;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Diagnostics;
import ual.frontend.diagnostic.Wording;
import ual.frontend.source.Span;
import ual.frontend.tree.BinaryOp;
import ual.frontend.tree.Contract;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Function;
import ual.frontend.tree.Kind;
import ual.frontend.tree.Local;
import ual.frontend.tree.Stmt;
import ual.frontend.tree.Walk;

/** Warns of code that runs without a fault, but surely does not do what was meant. */
final class Slips {
    private final Evident evident;
    private final boolean asciiConsole;
    private final Diagnostics diagnostics;

    /** The variables that are never reassigned, and that a string's method is called on. */
    private final Set<Local> strings = new HashSet<>();

    private Slips(Evident evident, boolean asciiConsole, Diagnostics diagnostics) {
        this.evident = evident;
        this.asciiConsole = asciiConsole;
        this.diagnostics = diagnostics;
    }

    static void check(List<Function> functions, Evident evident, boolean asciiConsole, Diagnostics diagnostics) {
        Slips slips = new Slips(evident, asciiConsole, diagnostics);
        for (Walk walk :
                List.of(new Walk(statement -> {}, slips::noteString), new Walk(slips::statement, slips::expression))) {
            functions.forEach(function -> walk.block(function.body()));
        }
    }

    private void noteString(Expr expression) {
        if (expression instanceof Expr.MethodCall call
                && call.stringMethod() != null
                && (call.word() == null || !call.arguments().isEmpty())
                && call.receiver() instanceof Expr.LocalVariable variable
                && !variable.local().reassigned()) {
            strings.add(variable.local());
        }
    }

    private void statement(Stmt statement) {
        if (statement instanceof Stmt.Switch choice) {
            labels(choice);
            choice.cases()
                    .forEach(option -> option.labels().forEach(label -> byteAgainstString(choice.subject(), label)));
        } else if (statement instanceof Stmt.ForRange loop
                && loop.step().at().equals(loop.at())
                && loop.first() instanceof Expr.Int first
                && loop.last() instanceof Expr.Int last
                && first.value() > last.value() + 1L) {
            warn(
                    first.at().to(last.at()),
                    "this loop never runs, as it counts up",
                    "to count down, add the step `, -1`");
        }
    }

    private void labels(Stmt.Switch choice) {
        Map<Object, Span> seen = new HashMap<>();
        for (Stmt.Case option : choice.cases()) {
            for (Expr label : option.labels()) {
                Object value =
                        evident.value(label) instanceof Expr.Str string ? string.bytes() : evident.constant(label);
                Span earlier = value == null ? null : seen.putIfAbsent(value, label.at());
                if (earlier != null) {
                    diagnostics.report(Diagnostic.warning(
                                    label.at(), "this label never matches, as an earlier one has the same value")
                            .withNote(earlier, "the earlier one is here"));
                }
            }
        }
    }

    private void expression(Expr expression) {
        if (expression instanceof Expr.Chain chain) {
            Expr.Link link = chain.links().get(0);
            if (link.op() == BinaryOp.EQ || link.op() == BinaryOp.NE) {
                byteAgainstString(chain.first(), link.operand());
                byteAgainstString(link.operand(), chain.first());
            } else if (link.op() == BinaryOp.XOR && looksLikePower(chain.first(), link)) {
                warn(
                        link.at(),
                        "`^` is exclusive or, not a power",
                        "use `math.Pow` or `<<`; if exclusive or is meant, write the number in hexadecimal");
            }
        } else if (expression instanceof Expr.Or choice) {
            choice.operands().subList(0, choice.operands().size() - 1).forEach(this::zeroAsFirstChoice);
        } else if (expression instanceof Expr.Str string
                && asciiConsole
                && string.at().text().chars().anyMatch(c -> c > 127)) {
            warn(
                    string.at(),
                    "this target's console shows each character beyond ASCII as `?`",
                    "spell the text in ASCII");
        }
    }

    /** Such as {@code 2 ^ n}, or {@code x^2} with no spaces. */
    private static boolean looksLikePower(Expr left, Expr.Link link) {
        if (left instanceof Expr.Int base) {
            return List.of("2", "10").contains(base.at().text())
                    && !link.operand().at().text().matches("0[xXbB].*");
        }
        String text = link.at().source().text();
        int at = link.at().start();
        return text.charAt(at - 1) != ' '
                && text.substring(at, Math.min(text.length(), at + 3)).matches("(?s)\\^[23]\\W?");
    }

    private void byteAgainstString(Expr one, Expr other) {
        if (other instanceof Expr.Str text && givesByte(one)) {
            String hint = text.bytes().length() == 1
                    ? "compare with " + Wording.quote(text.at().text() + "[0]") + ", which is "
                            + (int) text.bytes().charAt(0)
                    : "`s:sub(i, j)` gives a part of a string, and `str.Char` the string of a byte";
            warn(text.at(), "a byte is an integer, so it never equals this string", hint);
        }
    }

    private boolean givesByte(Expr expression) {
        Expr value = evident.value(expression);
        if (value instanceof Expr.Index index) {
            return evident.kind(index.container()) == Kind.STRING
                    || evident.given(index.container()).kinds().equals(Set.of(Kind.STRING, Kind.NIL))
                    || (index.container() instanceof Expr.LocalVariable variable
                            && strings.contains(variable.local())
                            && !(index.key() instanceof Expr.Str)
                            && evident.kind(variable) == null);
        }
        Contract.Terms result =
                value instanceof Expr.MethodCall call ? Evident.firstResult(call.stringMethod()) : evident.given(value);
        return result.role() == Contract.Role.BYTE;
    }

    private void warn(Span at, String message, String hint) {
        diagnostics.report(Diagnostic.warning(at, message).withHint(hint));
    }

    private void zeroAsFirstChoice(Expr option) {
        if (option instanceof Expr.And both
                && both.operands().get(both.operands().size() - 1) instanceof Expr.Int zero
                && zero.at().text().equals("0")) {
            warn(
                    zero.at(),
                    "0 is false, so what follows `or` is always taken",
                    "turn the test round, as in `not test and other or 0`, or use `if`");
        }
    }
}

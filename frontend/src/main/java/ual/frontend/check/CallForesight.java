package ual.frontend.check;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Diagnostics;
import ual.frontend.diagnostic.Wording;
import ual.frontend.source.Span;
import ual.frontend.tree.Contract;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Format;
import ual.frontend.tree.Function;
import ual.frontend.tree.Kind;
import ual.frontend.tree.Pattern;
import ual.frontend.tree.Values;

/** The part of {@link Foresight} that knows what the library's functions take. */
final class CallForesight {
    private final Evident evident;
    private final Diagnostics diagnostics;

    CallForesight(Evident evident, Diagnostics diagnostics) {
        this.evident = evident;
        this.diagnostics = diagnostics;
    }

    static Diagnostic fault(Span at, String kind, String cause) {
        return Diagnostic.warning(at, "this faults with `" + kind + "`: " + cause);
    }

    void check(Expr.Call call) {
        Kind callee = evident.kind(call.callee());
        if (evident.value(call.callee()) instanceof Expr.Library library) {
            arguments(library.function(), 1, call.arguments(), call.at());
        } else if (callee != null && callee != Kind.FUNCTION) {
            diagnostics.report(fault(call.at(), "wrong type", Evident.describe(callee) + " cannot be called"));
        }
    }

    void check(Expr.MethodCall call) {
        Kind receiver = evident.kind(call.receiver());
        Function method = call.stringMethod();
        if (method != null && (receiver == Kind.STRING || receiver == null)) {
            List<Expr> all = new ArrayList<>(List.of(call.receiver()));
            all.addAll(call.arguments().fixed());
            if (receiver == null) {
                pattern(method.contract(), all);
            } else {
                arguments(method, 0, new Values(all, call.arguments().rest()), call.at());
            }
        } else if (call.word() != null && receiver != null && receiver != Kind.TABLE && receiver != Kind.STACK) {
            String hint = receiver == Kind.STRING
                    ? "a string's method is called with a colon"
                    : receiver == Kind.ARRAY ? "an array's length `#a` is fixed; a stack or a table can grow" : null;
            diagnostics.report(fault(
                            call.at(),
                            "wrong type",
                            Evident.describe(receiver) + " has no word " + Wording.quote(call.name()))
                    .withHint(hint));
        }
    }

    /** @param firstPosition what a message calls the first argument */
    private void arguments(Function function, int firstPosition, Values arguments, Span at) {
        List<Expr> given = arguments.fixed();
        List<Contract.Terms> parameters = function.contract().parameters();
        for (int i = 0; i < parameters.size(); i++) {
            Kind kind = i < given.size() ? evident.kind(given.get(i)) : arguments.rest() == null ? Kind.NIL : null;
            if (kind != null && !parameters.get(i).kinds().contains(kind)) {
                String wanted = parameters.get(i).kinds().stream()
                        .filter(one -> one != Kind.NIL)
                        .map(Evident::describe)
                        .collect(Collectors.joining(" or "));
                String cause = "argument " + (firstPosition + i) + " of " + Wording.quote(at.text()) + " must be "
                        + wanted + ", but is " + (i < given.size() ? Evident.describe(kind) : "missing");
                diagnostics.report(fault(i < given.size() ? given.get(i).at() : at, "wrong type", cause));
                return;
            }
        }
        for (int i = 0; i < Math.min(parameters.size(), given.size()); i++) {
            Integer value = evident.constant(given.get(i));
            if (value != null) {
                integer(function, parameters.get(i), value, given.get(i).at());
            } else if (parameters.get(i).role() == Contract.Role.FORMAT) {
                format(given.subList(i, given.size()));
            }
        }
        pattern(function.contract(), given);
    }

    private void integer(Function function, Contract.Terms terms, int value, Span at) {
        if (!terms.includes(value)) {
            String cause = terms.greatest() < Integer.MAX_VALUE
                    ? " is not from " + terms.least() + " to " + terms.greatest()
                    : terms.least() == 0 ? " is negative" : " is less than " + terms.least();
            diagnostics.report(fault(at, "bad argument", value + cause));
        } else if (terms.role() == Contract.Role.LOW8 || terms.role() == Contract.Role.LOW16) {
            String writer = function.spelling();
            checkWidth(value, terms.role() == Contract.Role.LOW8 ? 1 : 2, writer, writer.replace("16", ""), at);
        }
    }

    /** A negative constant fits if it does as a signed value. */
    void checkWidth(int value, int bytes, String writer, String family, Span at) {
        int limit = 1 << (8 * bytes);
        if (value >= limit || value < -limit / 2) {
            String message = "`" + writer + "` writes " + Wording.count(bytes, "byte") + ", so " + value
                    + " is stored as " + (value & (limit - 1));
            diagnostics.report(Diagnostic.warning(at, message)
                    .withHint("use `" + family + (value >= -0x8000 && value <= 0xFFFF ? "16" : "32")
                            + "` for the whole value"));
        }
    }

    private void format(List<Expr> given) {
        if (!(evident.value(given.get(0)) instanceof Expr.Str literal)) {
            return;
        }
        int next = 1;
        for (Format.Piece piece : Format.parse(literal.bytes()).pieces()) {
            if (piece instanceof Format.Directive directive && next < given.size()) {
                Expr argument = given.get(next++);
                Kind kind = evident.kind(argument);
                if (directive.needsInteger() && kind != null && kind != Kind.NUMBER) {
                    diagnostics.report(fault(
                                    argument.at(),
                                    "wrong type",
                                    "%" + directive.verb() + " takes an integer, not " + Evident.describe(kind))
                            .withHint("%s and %v take any value"));
                }
            }
        }
    }

    private void pattern(Contract contract, List<Expr> given) {
        int index = contract.indexOf(Contract.Role.PATTERN);
        int plain = contract.indexOf(Contract.Role.PLAIN);
        boolean isPattern = index >= 0 && index < given.size() && (plain < 0 || plain >= given.size());
        if (isPattern && evident.value(given.get(index)) instanceof Expr.Str text) {
            String malformed = Pattern.fault(text.bytes());
            if (malformed != null) {
                diagnostics.report(
                        fault(given.get(index).at(), "bad argument", "the pattern is malformed, as " + malformed)
                                .withHint("`%` before a punctuation mark matches the mark itself"));
            }
        }
    }
}

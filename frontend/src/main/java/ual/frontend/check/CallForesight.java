package ual.frontend.check;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Diagnostics;
import ual.frontend.diagnostic.Wording;
import ual.frontend.source.Span;
import ual.frontend.tree.Builtin;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Format;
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
            arguments(library.builtin(), call.arguments(), call.at());
        } else if (callee != null && callee != Kind.FUNCTION) {
            diagnostics.report(fault(call.at(), "wrong type", Evident.describe(callee) + " cannot be called"));
        }
    }

    void check(Expr.MethodCall call) {
        Kind receiver = evident.kind(call.receiver());
        Builtin method = call.stringMethod();
        if (method != null && receiver == Kind.STRING) {
            List<Expr> all = new ArrayList<>(List.of(call.receiver()));
            all.addAll(call.arguments().fixed());
            arguments(method, new Values(all, call.arguments().rest()), call.at());
        } else if (method != null && receiver == null) {
            pattern(method, call.arguments().fixed());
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

    private void arguments(Builtin builtin, Values arguments, Span at) {
        List<Expr> given = arguments.fixed();
        for (int i = 0; i < builtin.parameterCount(); i++) {
            Kind kind = i < given.size() ? evident.kind(given.get(i)) : arguments.rest() == null ? Kind.NIL : null;
            Kind wanted = builtin.parameterKind(i);
            if (kind != null && wanted != null && !builtin.accepts(i, kind)) {
                int position = builtin.owner().equals("string") ? i : i + 1;
                String cause = "argument " + position + " of " + Wording.quote(at.text()) + " must be "
                        + Evident.describe(wanted) + ", but is "
                        + (i < given.size() ? Evident.describe(kind) : "missing");
                diagnostics.report(fault(i < given.size() ? given.get(i).at() : at, "wrong type", cause));
                return;
            }
        }
        switch (builtin) {
            case ARRAY_NEW, STACK_NEW, MATH_SQRT -> range(given, 0, 0, Integer.MAX_VALUE);
            case MATH_POW -> range(given, 1, 0, Integer.MAX_VALUE);
            case MEM_COPY, MEM_FILL -> range(given, 2, 0, Integer.MAX_VALUE);
            case MATH_RANDOM -> range(given, 0, 1, 0x10000);
            case STR_CHAR -> range(given, 0, 0, 255);
            case MEM_POKE, MEM_POKE16 -> poke(builtin, given);
            case FMT_PRINTF, FMT_SPRINTF, CON_PRINTF -> format(given);
            case STRING_FIND, STRING_MATCH, STRING_GMATCH -> pattern(builtin, given.subList(1, given.size()));
            default -> {}
        }
    }

    private @Nullable Integer constantAt(List<Expr> given, int index) {
        return index < given.size() ? evident.constant(given.get(index)) : null;
    }

    private void range(List<Expr> given, int index, int least, int most) {
        Integer value = constantAt(given, index);
        if (value != null && (value < least || value > most)) {
            String cause = most == Integer.MAX_VALUE
                    ? value + " is negative"
                    : value + " is not from " + least + " to " + most;
            diagnostics.report(fault(given.get(index).at(), "bad argument", cause));
        }
    }

    private void poke(Builtin builtin, List<Expr> given) {
        Integer value = constantAt(given, 1);
        if (value != null) {
            checkWidth(
                    value,
                    builtin == Builtin.MEM_POKE ? 1 : 2,
                    builtin.spelling(),
                    "mem.Poke",
                    given.get(1).at());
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
        if (given.isEmpty() || !(evident.value(given.get(0)) instanceof Expr.Str literal)) {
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

    private void pattern(Builtin method, List<Expr> given) {
        boolean takesPattern = method == Builtin.STRING_MATCH
                || method == Builtin.STRING_GMATCH
                || (method == Builtin.STRING_FIND && given.size() < 3);
        if (takesPattern && !given.isEmpty() && evident.value(given.get(0)) instanceof Expr.Str text) {
            String malformed =
                    Pattern.parse(text.bytes(), method != Builtin.STRING_GMATCH).malformed();
            if (malformed != null) {
                diagnostics.report(fault(given.get(0).at(), "bad argument", "the pattern is malformed, as " + malformed)
                        .withHint("`%` before a punctuation mark matches the mark itself"));
            }
        }
    }
}

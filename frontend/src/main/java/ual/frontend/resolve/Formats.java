package ual.frontend.resolve;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Wording;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Format;
import ual.frontend.tree.Values;

/** Checks a literal format against the arguments that are written after it. */
final class Formats {
    private Formats() {}

    /** What is wrong with the arguments of a {@code Printf}, if anything. */
    static @Nullable Diagnostic check(Values arguments) {
        if (arguments.fixed().isEmpty() || !(arguments.fixed().get(0) instanceof Expr.Str literal)) {
            return null;
        }
        Format format = Format.parse(literal.bytes());
        if (format.malformed() != null) {
            String text = new String(format.malformed().getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
            return Diagnostic.error(literal.at(), Wording.quote(text.strip()) + " is not a directive of a format")
                    .withHint("use %d %u %x %X %b %c %s or %v, with `-`, `0` and a width of at most " + Format.WIDEST
                            + "; %% is a percent sign");
        }
        List<Format.Directive> directives = new ArrayList<>();
        for (Format.Piece piece : format.pieces()) {
            if (piece instanceof Format.Directive directive) {
                directives.add(directive);
            }
        }
        List<Expr> given =
                new ArrayList<>(arguments.fixed().subList(1, arguments.fixed().size()));
        Expr rest = arguments.rest();
        if (rest != null && !(rest instanceof Expr.Varargs)) {
            given.add(rest);
        }
        String counts =
                "this format takes " + Wording.count(directives.size(), "value") + ", but is given " + given.size();
        if (given.size() > directives.size()) {
            return Diagnostic.error(given.get(directives.size()).at(), counts)
                    .withHint("add a directive such as %d or %s for this value, or remove it");
        }
        if (given.size() < directives.size() && rest == null) {
            return Diagnostic.error(literal.at(), counts)
                    .withHint("nothing is left for %"
                            + directives.get(given.size()).verb());
        }
        for (int i = 0; i < given.size(); i++) {
            String kind = literalKind(given.get(i));
            if (kind != null && directives.get(i).needsInteger()) {
                return Diagnostic.error(
                                given.get(i).at(),
                                "%" + directives.get(i).verb() + " takes an integer, but this is " + kind)
                        .withHint("%s and %v take any value");
            }
        }
        return null;
    }

    private static @Nullable String literalKind(Expr value) {
        if (value instanceof Expr.Str) {
            return "a string";
        }
        if (value instanceof Expr.NewArray) {
            return "an array";
        }
        return value instanceof Expr.NewTable ? "a table" : null;
    }
}

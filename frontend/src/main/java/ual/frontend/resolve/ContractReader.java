package ual.frontend.resolve;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.frontend.diagnostic.Diagnostic;
import ual.frontend.diagnostic.Diagnostics;
import ual.frontend.diagnostic.Wording;
import ual.frontend.syntax.Node;
import ual.frontend.tree.Builtin;
import ual.frontend.tree.Contract;
import ual.frontend.tree.Contract.Role;
import ual.frontend.tree.Contract.Terms;
import ual.frontend.tree.Contract.Trait;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Kind;

/** Reads the {@code --!} comments after a function's parameters, which the manual's page on the runtime describes. */
final class ContractReader {
    private static final String MARK = "--!";

    private final Node.FunctionLiteral function;
    private final List<Terms> parameters;
    private final Set<Trait> traits = EnumSet.noneOf(Trait.class);
    private @Nullable List<Terms> results = List.of();
    private @Nullable Builtin builtin;
    private int copiedFor = -1;

    private ContractReader(Node.FunctionLiteral function, List<Terms> parameters) {
        this.function = function;
        this.parameters = new ArrayList<>(parameters);
    }

    static Contract read(Node.FunctionLiteral function, Diagnostics diagnostics) {
        Contract silent = Contract.silent(function.parameters().size(), function.variadic());
        String comments = function.comments().text() + "\n";
        ContractReader reader = new ContractReader(function, silent.parameters());
        for (int at = comments.indexOf(MARK); at >= 0; at = comments.indexOf(MARK, at + 1)) {
            for (String clause : comments.substring(at + MARK.length(), comments.indexOf('\n', at))
                    .split(";", -1)) {
                try {
                    reader.clause(clause.strip());
                } catch (IllegalArgumentException e) {
                    diagnostics.report(Diagnostic.error(
                                    function.at(), "a function cannot declare " + Wording.quote(clause.strip()))
                            .withHint("docs/runtime.md lists what may follow `" + MARK + "`"));
                }
            }
        }
        return new Contract(
                reader.parameters, silent.variadic(), reader.results, reader.traits, reader.builtin, reader.copiedFor);
    }

    private void clause(String text) {
        int colon = text.indexOf(':');
        if (colon >= 0) {
            parameters.set(parameter(text.substring(0, colon)), terms(text.substring(colon + 1)));
        } else if (text.equals("gives ...")) {
            results = null;
        } else if (text.startsWith("gives ")) {
            results = new ArrayList<>();
            for (String result : text.substring("gives ".length()).split(",", -1)) {
                results.add(terms(result));
            }
        } else if (text.startsWith("copied for ")) {
            copiedFor = parameter(text.substring("copied for ".length()));
        } else if (text.startsWith("builtin ")) {
            builtin = Builtin.valueOf(text.substring("builtin ".length()));
        } else {
            traits.add(Trait.valueOf(text.replace(' ', '_').toUpperCase(Locale.ROOT)));
        }
    }

    private int parameter(String name) {
        for (int i = 0; i < parameters.size(); i++) {
            if (function.parameters().get(i).name().equals(name)) {
                return i;
            }
        }
        throw new IllegalArgumentException(name);
    }

    private Terms terms(String text) {
        String[] sides = text.split("=", 2);
        Set<Kind> kinds = sides.length > 1 ? EnumSet.of(Kind.NIL) : EnumSet.noneOf(Kind.class);
        int least = Integer.MIN_VALUE;
        int greatest = Integer.MAX_VALUE;
        Role role = Role.NONE;
        for (String word : sides[0].strip().split("\\|", -1)) {
            int dots = word.indexOf("..");
            String constant = word.toUpperCase(Locale.ROOT);
            if (dots >= 0) {
                least = Integer.decode(word.substring(0, dots));
                greatest = word.endsWith("..") ? greatest : Integer.decode(word.substring(dots + 2));
            }
            if (List.of("byte", "low8", "low16", "pin", "format", "pattern", "plain")
                    .contains(word)) {
                role = Role.valueOf(constant);
            }
            switch (dots >= 0 ? "integer" : word) {
                case "integer", "byte", "low8", "low16", "pin" -> kinds.add(Kind.NUMBER);
                case "format", "pattern" -> kinds.add(Kind.STRING);
                case "any", "plain" -> kinds.addAll(Terms.ANY.kinds());
                default -> kinds.add(Kind.valueOf(constant));
            }
        }
        return new Terms(kinds, least, greatest, role, sides.length > 1 ? literal(sides[1].strip()) : null);
    }

    private Expr literal(String text) {
        return text.length() > 1 && text.startsWith("\"") && text.endsWith("\"")
                ? new Expr.Str(text.substring(1, text.length() - 1), function.at())
                : new Expr.Int(Integer.decode(text), function.at());
    }
}

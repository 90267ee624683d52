package ual.frontend.load;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.frontend.resolve.FixedValues;
import ual.frontend.resolve.Resolution;
import ual.frontend.source.Span;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Walk;

/**
 * A call of the library with a constant pin. Only the board's own code knows whether that pin will do.
 *
 * @param function such as {@code io.ReadAnalog}
 * @param pin null for {@code io.LED}
 */
public record PinUse(String function, @Nullable Integer pin, Span at) {
    private static final Set<String> TAKE_A_PIN =
            Set.of("io.PinMode", "io.WritePin", "io.ReadPin", "io.ReadAnalog", "io.WritePwm", "sys.OnPin");

    static List<PinUse> in(Resolution resolution) {
        FixedValues fixed = resolution.fixedValues();
        List<PinUse> uses = new ArrayList<>();
        Walk walk = new Walk(statement -> {}, expression -> {
            if (expression instanceof Expr.Call call
                    && TAKE_A_PIN.contains(libraryMember(fixed.simplify(call.callee())))
                    && !call.arguments().fixed().isEmpty()) {
                Expr pin = call.arguments().fixed().get(0);
                Integer number = fixed.constant(pin);
                if (number != null || libraryMember(fixed.simplify(pin)).equals("io.LED")) {
                    uses.add(new PinUse(libraryMember(fixed.simplify(call.callee())), number, pin.at()));
                }
            }
        });
        resolution.functions().forEach(written -> walk.block(written.function().body()));
        return uses;
    }

    /** How the member of the library is spelt, or "" if the expression is none. */
    private static String libraryMember(Expr expression) {
        Expr member = expression instanceof Expr.Call call ? call.callee() : expression;
        return member instanceof Expr.Library ? member.at().text().replaceAll("\\s", "") : "";
    }
}

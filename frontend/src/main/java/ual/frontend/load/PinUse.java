package ual.frontend.load;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.frontend.resolve.FixedValues;
import ual.frontend.resolve.Resolution;
import ual.frontend.source.Span;
import ual.frontend.tree.Contract;
import ual.frontend.tree.Expr;
import ual.frontend.tree.Walk;

/**
 * A call of the library with a constant pin. Only the board's own code knows whether that pin will do.
 *
 * @param function such as {@code io.ReadAnalog}
 * @param pin null for {@code io.LED}
 */
public record PinUse(String function, @Nullable Integer pin, Span at) {
    static List<PinUse> in(Resolution resolution) {
        FixedValues fixed = resolution.fixedValues();
        List<PinUse> uses = new ArrayList<>();
        Walk walk = new Walk(statement -> {}, expression -> {
            if (expression instanceof Expr.Call call
                    && fixed.simplify(call.callee()) instanceof Expr.Library callee
                    && callee.function().contract().indexOf(Contract.Role.PIN) == 0
                    && !call.arguments().fixed().isEmpty()) {
                Expr pin = call.arguments().fixed().get(0);
                Integer number = fixed.constant(pin);
                if (number != null || isLed(fixed.simplify(pin))) {
                    uses.add(new PinUse(callee.function().spelling(), number, pin.at()));
                }
            }
        });
        resolution.functions().forEach(written -> walk.block(written.function().body()));
        return uses;
    }

    private static boolean isLed(Expr pin) {
        return pin instanceof Expr.Call call
                && call.callee() instanceof Expr.Library member
                && member.function().spelling().equals("io.LED");
    }
}

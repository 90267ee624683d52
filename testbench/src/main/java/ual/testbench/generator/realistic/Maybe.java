package ual.testbench.generator.realistic;

import java.util.List;
import ual.testbench.generator.Fragment;
import ual.testbench.generator.realistic.Guards.Guard;

/** A function that may give nil, a string or an error in place of a number, and a variable for its last answer. */
final class Maybe extends Thing {
    private final Bounds argument = scope.someBounds();
    private final Bounds result = scope.someBounds();
    private final String failure = dice.word("nil nil nil \"none\" Err");

    Maybe(Steps steps) {
        super(steps, "find parse");
        Slot parameter = Slot.steady("wanted", argument);
        scope.declareFunction(name, List.of(parameter), scope.block(() -> {
            scope.isolate();
            scope.rounds = scope.mostRounds() * scope.rounds;
            scope.slots.add(parameter);
            Guard guard = steps.guards.threshold(parameter);
            emit("if $ then return $ end", guard.test(), isResult() ? "{Err = \"refused\"}" : failure);
            scope.slots.addAll(guard.ifFalse());
            emit(isResult() ? "return {Ok = $}" : "return $", formulas.fit(formulas.any(), result));
        }));
        declare("@Last = $", isResult() ? "nil" : failure);
    }

    private boolean isResult() {
        return failure.equals("Err");
    }

    private String succeeded(String answer) {
        return answer + (failure.startsWith("\"") ? " != " + failure : dice.percent(50) ? " != nil" : "");
    }

    @Override
    Quantity value() {
        return quantity(result.union(Bounds.FLAG), "($ and @Last or 1)", succeeded(name + "Last"));
    }

    @Override
    void step() {
        Slot answer = Slot.steady(scope.freshLocal("answer"), result);
        Fragment call = text("@($)", formulas.within(argument));
        if (isResult()) {
            emit(
                    "$.consider {\n  if_ok\n  local $ = _1\n  @Last = $$  if_err @Last = nil\n}",
                    call,
                    answer,
                    answer,
                    about(List.of(answer)));
            return;
        }
        emit("local $ = $\nif $ then$end", answer, call, succeeded(answer.text()), about(List.of(answer)));
        if (dice.percent(60)) {
            emit("@Last = $", answer);
        }
    }
}

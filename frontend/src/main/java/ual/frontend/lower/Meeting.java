package ual.frontend.lower;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Operand;
import ual.ir.Type;
import ual.ir.Variable;

/** Where alternatives that each give a list of values come together. */
final class Meeting {
    private final Code code;
    private final Shape shape;
    private final List<Variable> parts = new ArrayList<>();
    private final Block join;
    private @Nullable ValueList only;
    private boolean hasBranched;

    Meeting(Code code, Shape shape) {
        this.code = code;
        this.shape = shape;
        this.join = code.newBlock();
        for (Type type : shape.types(code.valueType())) {
            parts.add(new Variable("", type));
        }
    }

    /** The alternative that is taken if its condition is true, and no earlier one's was. */
    void arm(Operand condition, Supplier<ValueList> body) {
        if (only != null || condition.equals(Constant.ZERO) || !code.isReachable()) {
            return;
        }
        if (!hasBranched && condition.equals(Constant.ONE)) {
            only = body.get();
            return;
        }
        hasBranched = true;
        code.when(condition, () -> arrive(body.get()));
    }

    void arrive(ValueList values) {
        List<Operand> encoded = values.encode(code, shape);
        for (int i = 0; i < parts.size(); i++) {
            code.builder().assign(parts.get(i), encoded.get(i));
        }
        code.jump(join);
    }

    ValueList values() {
        if (only != null) {
            return only;
        }
        code.enter(join);
        return ValueList.decode(shape, parts.stream().map(code.builder()::read).toList());
    }
}

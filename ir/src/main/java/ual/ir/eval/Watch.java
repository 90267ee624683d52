package ual.ir.eval;

import java.util.List;
import java.util.function.Consumer;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Value;

/**
 * Sees all that the program's own functions do in one run, and throws a {@link Halt.Problem} at what must not happen. The
 * checks that run most are made once for each place.
 */
interface Watch {
    /** A constant has been given this meaning. */
    default void names(Constant constant, Object object) {}

    default void enters(Function function) {}

    default Consumer<List<Object>> operandCheck(Instruction instruction) {
        return operands -> {};
    }

    /** An operation on objects has ended. */
    default void finishes(Instruction instruction, List<Object> operands, Object result) {}

    default Consumer<List<Object>> argumentCheck(Edge edge) {
        return arguments -> {};
    }

    default Consumer<Object> definitionCheck(Value value) {
        return object -> {};
    }

    default void returns(Function function, List<Object> results) {}
}

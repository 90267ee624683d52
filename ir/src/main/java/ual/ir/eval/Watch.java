package ual.ir.eval;

import java.util.List;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Value;

/** Sees all that the program's own functions do in one run, and throws a {@link Halt.Problem} at what must not happen. */
interface Watch {
    /** A constant has been given this meaning. */
    default void names(Constant constant, Object object) {}

    default void enters(Function function) {}

    default void starts(Instruction instruction, List<Object> operands) {}

    /** An operation on objects has ended. */
    default void finishes(Instruction instruction, List<Object> operands, Object result) {}

    default void crosses(Edge edge, List<Object> arguments) {}

    default void defines(Value value, Object object) {}

    default void returns(Function function, List<Object> results) {}
}

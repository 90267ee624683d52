package ual.ir;

/** What an instruction reads. Values are equal by identity, constants by content. */
public sealed interface Operand permits Value, Constant {
    /** A value has a type of its own; this is that of a constant. */
    default Type type() {
        return this instanceof Constant.Int || this instanceof Constant.Address ? Type.I32 : Type.ANY;
    }
}

package ual.ir;

/** What an instruction reads. Values are equal by identity, constants by content. */
public sealed interface Operand permits Value, Constant {
    Type type();
}

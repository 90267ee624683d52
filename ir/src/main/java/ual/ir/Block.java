package ual.ir;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Straight code, of which the last instruction, and only that, ends the block. */
public final class Block {
    private final int hash = System.identityHashCode(this);
    private final List<Value> parameters = new ArrayList<>(0);
    private final List<Instruction> instructions = new ArrayList<>();

    public List<Value> parameters() {
        return parameters;
    }

    public Value addParameter(Type type, String name) {
        Value parameter = new Value(type, name);
        parameters.add(parameter);
        return parameter;
    }

    public List<Instruction> instructions() {
        return instructions;
    }

    /** Empties the block and gives what it held, for a pass that writes it anew. */
    public List<Instruction> takeInstructions() {
        List<Instruction> taken = new ArrayList<>(instructions);
        instructions.clear();
        return taken;
    }

    public boolean isEnded() {
        return !instructions.isEmpty() && terminator().op().effect() == Op.Effect.ENDS_BLOCK;
    }

    public Instruction terminator() {
        return instructions.get(instructions.size() - 1);
    }

    public List<Edge> edges() {
        return terminator().edges();
    }

    /** The usual one, kept in a field, since the native call is slow until the JVM has warmed up. */
    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other;
    }
}

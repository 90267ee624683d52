package ual.ir;

import org.jspecify.annotations.Nullable;

/** A block's parameter or an instruction's result. */
public final class Value implements Operand {
    private final int hash = System.identityHashCode(this);
    private Type type;
    private String name;
    private Range range = Range.ALL;
    private @Nullable Instruction definition;

    public Value(Type type) {
        this(type, "");
    }

    public Value(Type type, String name) {
        this.type = type;
        this.name = name;
    }

    @Override
    public Type type() {
        return type;
    }

    public void setType(Type type) {
        this.type = type;
    }

    /** The source variable that held this value, or "". Not unique. */
    public String name() {
        return name;
    }

    public void setName(String name) {
        this.name = name;
    }

    /**
     * Before {@link Level#RANGED} only parameters have one, since they cannot move away from the tests that it rests on. No
     * pass may give a parameter a value that it could not have had before.
     */
    public Range range() {
        return type.bytes() == 4 ? range : range.intersect(type.range());
    }

    public void setRange(Range range) {
        this.range = range;
    }

    /** Null for a parameter. */
    public @Nullable Instruction definition() {
        return definition;
    }

    void setDefinition(Instruction definition) {
        this.definition = definition;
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

package ual.ir;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One operation. The lists that it gives are its own: passes change them in place. */
public final class Instruction {
    private final int hash = System.identityHashCode(this);
    private Op op;
    private Attribute attribute;
    private final List<Operand> operands;
    private final List<Value> results = new ArrayList<>(1);
    private final List<Edge> edges = new ArrayList<>(0);
    private final Place place;

    public Instruction(Op op, Attribute attribute, List<? extends Operand> operands, Place place) {
        this.op = op;
        this.attribute = attribute;
        this.operands = new ArrayList<>(operands);
        this.place = place;
    }

    public Op op() {
        return op;
    }

    /** Turns this into another operation with the same results, and no attribute or edges. */
    public void become(Op newOp, Operand... newOperands) {
        op = newOp;
        attribute = Attribute.NONE;
        operands.clear();
        operands.addAll(List.of(newOperands));
        edges.clear();
    }

    public Attribute attribute() {
        return attribute;
    }

    public void setAttribute(Attribute attribute) {
        this.attribute = attribute;
    }

    /** The function that a call or a check calls; null for every other instruction. */
    public @Nullable Function callee() {
        return attribute instanceof Function function ? function : null;
    }

    /** The operands that go to the {@link #callee}'s parameters, as a view. */
    public List<Operand> arguments() {
        return op == Op.CHECK ? operands.subList(1, operands.size()) : operands;
    }

    public List<Operand> operands() {
        return operands;
    }

    public Operand operand(int index) {
        return operands.get(index);
    }

    /** Add to them with {@link #addResult} only. */
    public List<Value> results() {
        return results;
    }

    public Value result() {
        return results.get(0);
    }

    /** Makes this the value's definition. */
    public Value addResult(Value value) {
        value.setDefinition(this);
        results.add(value);
        return value;
    }

    public List<Edge> edges() {
        return edges;
    }

    public Place place() {
        return place;
    }

    /** Whether it may go when nothing uses its results. */
    public boolean isRemovable() {
        return switch (op.effect()) {
            case NONE, ALLOCATES -> true;
            case READS -> !(attribute instanceof Access access && access.space() == Access.Space.VOLATILE);
            // Location 0 marks a read that cannot fault.
            case WRITES -> op == Op.GET && operand(2).equals(Constant.ZERO);
            case ENDS_BLOCK -> false;
        };
    }

    /** Whether handlers may run or stop running here, so that it counts as reading and writing all memory and globals. */
    public boolean isBarrier() {
        return attribute instanceof Assembly || (attribute instanceof Attribute.Name name && name.isBarrier());
    }

    /** Visits the operands, then the edges' arguments. */
    public void forEachUse(Consumer<Operand> visitor) {
        operands.forEach(visitor);
        for (Edge edge : edges) {
            edge.arguments().forEach(visitor);
        }
    }

    public void replaceUses(UnaryOperator<Operand> replacement) {
        operands.replaceAll(replacement);
        for (Edge edge : edges) {
            edge.arguments().replaceAll(replacement);
        }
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

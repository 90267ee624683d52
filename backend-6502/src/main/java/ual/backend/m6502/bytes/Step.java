package ual.backend.m6502.bytes;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import ual.ir.Place;

/** One operation on bytes. It reads all its inputs before it writes an output. Passes change its lists in place. */
public final class Step {
    /** What a step does. One that gives a byte and a carry may have no output, if only the carry matters. */
    public enum Kind {
        MOVE(false),
        AND(false),
        OR(false),
        XOR(false),
        /** 255 if the input's top bit is set, else 0. */
        SIGN(false),
        ADD(true),
        SUBTRACT(true),
        SHIFT_LEFT(true),
        SHIFT_RIGHT(true),
        /** A subtraction with no borrow and no output. */
        COMPARE(true),
        /** Sets the zero flag if the inputs are equal. */
        EQUAL(true),
        /** Sets the zero and sign flags by the input. */
        TEST(false),
        /** The top byte of a subtraction: sets the sign flag if the first number is the lesser, taken as signed. */
        SUBTRACT_SIGNED(true),
        /** Adds the carry, in place, to the number that the inputs are, low byte first. */
        INCREMENT(true),
        /** Takes 1, in place, from a number of two bytes, or the borrow from one byte. */
        DECREMENT(true),
        /** The first step of a routine; the outputs are its parameters. */
        ENTER(true),
        CALL(true),
        RETURN(true),
        /** Takes the block's exit of that number. */
        DISPATCH(true),
        /** Makes sure that the hardware stack has room. Nothing that the routine has pushed may be on it. */
        GUARD(true),
        PUSH(false),
        PULL(false);

        private final boolean writesCarry;

        Kind(boolean writesCarry) {
            this.writesCarry = writesCarry;
        }
    }

    /** The carry that a step starts with. */
    public enum Carry {
        CLEAR,
        SET,
        /** What the last step that writes the carry left, in the same block. */
        CHAIN
    }

    private Kind kind;
    private final Carry carry;
    private final List<Source> inputs;
    private final List<Source> outputs = new ArrayList<>(1);
    private final Place place;
    private @Nullable Signature callee;
    private boolean staysInRange;

    public Step(Kind kind, Carry carry, List<? extends Source> inputs, Place place) {
        this.kind = kind;
        this.carry = carry;
        this.inputs = new ArrayList<>(inputs);
        this.place = place;
    }

    public static Step move(Source to, Source from, Place place) {
        Step step = new Step(Kind.MOVE, Carry.CLEAR, List.of(from), place);
        step.outputs.add(to);
        return step;
    }

    public static Step call(Signature callee, List<? extends Source> arguments, Place place) {
        Step step = new Step(Kind.CALL, Carry.CLEAR, arguments, place);
        step.callee = callee;
        return step;
    }

    public Kind kind() {
        return kind;
    }

    public void setKind(Kind kind) {
        this.kind = kind;
    }

    public Carry carry() {
        return carry;
    }

    public List<Source> inputs() {
        return inputs;
    }

    public Source input(int index) {
        return inputs.get(index);
    }

    public List<Source> outputs() {
        return outputs;
    }

    /** The output if there is just one. */
    public @Nullable Source output() {
        return outputs.size() == 1 ? outputs.get(0) : null;
    }

    public Place place() {
        return place;
    }

    public Signature callee() {
        return Objects.requireNonNull(callee);
    }

    /** Whether an addition is known to leave the carry clear, or a subtraction to leave it set. */
    public boolean staysInRange() {
        return staysInRange;
    }

    public void markInRange() {
        staysInRange = true;
    }

    public void forgetRange() {
        staysInRange = false;
    }

    public boolean readsCarry() {
        return carry == Carry.CHAIN;
    }

    public boolean writesCarry() {
        return kind.writesCarry;
    }

    /** Whether it does nothing but compute bytes and flags from its inputs. */
    public boolean isArithmetic() {
        return kind.compareTo(Kind.SUBTRACT_SIGNED) <= 0;
    }

    /** Whether it may go when nothing reads what it gives. */
    public boolean isRemovable() {
        return isArithmetic() && !(output() instanceof Memory) && !isVolatile();
    }

    public boolean isVolatile() {
        for (Source input : inputs) {
            if (input instanceof Memory memory && memory.isVolatile()) {
                return true;
            }
        }
        return output() instanceof Memory memory && memory.isVolatile();
    }

    /** Whether the two must stay in order for the sake of memory. */
    public boolean conflictsWith(Step other) {
        if (!isArithmetic() || !other.isArithmetic() || (isVolatile() && other.isVolatile())) {
            return true;
        }
        return (output() instanceof Memory mine && other.touches(mine))
                || (other.output() instanceof Memory theirs && touches(theirs));
    }

    /** Whether this adds a constant to a cell that the other reads, or takes one from it. */
    public boolean advancesCellOf(Step other) {
        return (kind == Kind.ADD || kind == Kind.SUBTRACT)
                && input(1).isConstant()
                && input(0) instanceof Cell cell
                && other.uses(cell);
    }

    private boolean touches(Memory memory) {
        for (Source input : inputs) {
            if (input instanceof Memory read && read.mayOverlap(memory)) {
                return true;
            }
        }
        return output() instanceof Memory written && written.mayOverlap(memory);
    }

    /** Visits the cells that it reads, those in addresses too. */
    public void forEachUse(Consumer<Cell> visitor) {
        for (Source input : inputs) {
            if (input instanceof Cell cell) {
                visitor.accept(cell);
            } else if (input instanceof Memory memory) {
                memory.forEachCell(visitor);
            }
        }
        if (output() instanceof Memory memory) {
            memory.forEachCell(visitor);
        }
    }

    public void forEachDefinition(Consumer<Cell> visitor) {
        for (Source output : outputs) {
            if (output instanceof Cell cell) {
                visitor.accept(cell);
            }
        }
    }

    public boolean uses(Cell cell) {
        boolean[] found = {false};
        forEachUse(used -> found[0] |= used.equals(cell));
        return found[0];
    }

    /** Replaces cells wherever they stand. */
    public void replace(UnaryOperator<Source> replacement) {
        UnaryOperator<Source> deep =
                source -> source instanceof Memory memory ? memory.map(replacement) : replacement.apply(source);
        inputs.replaceAll(deep);
        outputs.replaceAll(deep);
    }
}

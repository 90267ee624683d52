package ual.backend.m6502.bytes;

import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import ual.ir.Access;
import ual.ir.Data;

/** A byte of memory, in the shape of an addressing mode. */
public sealed interface Memory extends Source {
    /** A cell or a constant that is added to the address, unsigned. */
    Source index();

    Access access();

    /** The same with other cells or constants in place of its own. */
    Memory map(UnaryOperator<Source> replacement);

    /** Visits the cells that make up the address. */
    default void forEachCell(Consumer<Cell> visitor) {
        if (index() instanceof Cell cell) {
            visitor.accept(cell);
        }
    }

    default boolean isVolatile() {
        return access().space() == Access.Space.VOLATILE;
    }

    /** Whether the two are sure to be one byte, given that no cell changes in between. */
    default boolean isAt(Memory other) {
        if (this instanceof Direct one && other instanceof Direct two) {
            return Objects.equals(one.data(), two.data())
                    && one.offset() == two.offset()
                    && one.index().equals(two.index());
        }
        return false;
    }

    /** Whether the two may be one byte, given that no cell changes in between. */
    default boolean mayOverlap(Memory other) {
        if (this instanceof Direct one && other instanceof Direct two) {
            if (Objects.equals(one.data(), two.data()) && one.index().equals(two.index())) {
                return one.offset() == two.offset();
            }
            if (one.data() != null && two.data() != null && !one.data().equals(two.data())) {
                return !one.data().isScalar() && !two.data().isScalar() && access().mayOverlap(other.access());
            }
        }
        if (this instanceof Indirect one
                && other instanceof Indirect two
                && one.low().equals(two.low())
                && one.high().equals(two.high())
                && one.index() instanceof Literal first
                && two.index() instanceof Literal second) {
            return first.equals(second);
        }
        return access().mayOverlap(other.access());
    }

    /** At {@code data + offset + index}; with no data, the offset is an address. */
    record Direct(@Nullable Data data, int offset, Source index, Access access) implements Memory {
        /** A constant index goes into the offset, so that one byte has one spelling. */
        public static Direct of(@Nullable Data data, int offset, Source index, Access access) {
            return index instanceof Literal literal
                    ? new Direct(data, offset + literal.value(), Literal.ZERO, access)
                    : new Direct(data, offset, index, access);
        }

        @Override
        public Memory map(UnaryOperator<Source> replacement) {
            return of(data, offset, replacement.apply(index), access);
        }
    }

    /** At the address that a fixed pointer in zero page holds, plus the index. */
    record Through(int pointer, Source index, Access access) implements Memory {
        @Override
        public Memory map(UnaryOperator<Source> replacement) {
            return new Through(pointer, replacement.apply(index), access);
        }
    }

    /**
     * At {@code low + 256 * high + index}.
     *
     * @param mayBeDevice whether a stray read of the address could do harm; the index is then 0
     */
    record Indirect(Source low, Source high, Source index, Access access, boolean mayBeDevice) implements Memory {
        @Override
        public Memory map(UnaryOperator<Source> replacement) {
            return new Indirect(
                    replacement.apply(low), replacement.apply(high), replacement.apply(index), access, mayBeDevice);
        }

        @Override
        public void forEachCell(Consumer<Cell> visitor) {
            if (low instanceof Cell cell) {
                visitor.accept(cell);
            }
            if (high instanceof Cell cell) {
                visitor.accept(cell);
            }
            if (index instanceof Cell cell) {
                visitor.accept(cell);
            }
        }
    }
}

package ual.ir;

/** An operand that needs no instruction. */
public sealed interface Constant extends Operand {
    Int ZERO = new Int(0);
    Int ONE = new Int(1);
    Nil NIL = new Nil();

    static Int of(int value) {
        return new Int(value);
    }

    record Int(int value) implements Constant {}

    /** An integer that the linker supplies. The address of a datum is never 0. */
    record Address(Data data, int offset) implements Constant {
        public Address plus(int more) {
            return new Address(data, offset + more);
        }

        /** The integers that it can be, wherever the linker puts the datum. They need not fit a pointer. */
        public Range range(Machine machine) {
            if (data.fixedAddress() >= 0 && (long) data.fixedAddress() + offset < Integer.MAX_VALUE) {
                // A single integer would take the address's place, and the datum would seem unused.
                return Range.between((long) data.fixedAddress() + offset, data.fixedAddress() + 1L + offset);
            }
            boolean isLow = data.section() == Data.Section.ROM && machine.hasSeparateRom();
            int narrowEnd = isLow ? 0x7FFF : 0x10000 - machine.roomAboveData();
            int end = machine.pointerBytes() == 2 ? narrowEnd : 0x3FFFFFFF;
            // A block with a large alignment may be given a place outside the RAM.
            boolean isInRam = data.section() != Data.Section.ROM && data.alignment() <= 4;
            // The heap's end has the heap below it, and is counted back from.
            int first = data.section() == Data.Section.HEAP_END
                    ? Math.max(1 - offset, 1)
                    : isInRam && machine.pointerBytes() == 2 ? machine.roomBelowData() : 1;
            long last = Math.max(end - data.size(), first + 1L) + offset;
            return last > Integer.MAX_VALUE ? Range.ALL : Range.between((long) first + offset, last);
        }
    }

    record Nil() implements Constant {}

    /** A string, one byte in each char. */
    record Text(String bytes) implements Constant {}

    /** A stack of which there is only one, empty at the start. Its limit is {@link #UNLIMITED} or a count. */
    record NamedStack(String name, int limit) implements Constant {
        public static final int UNLIMITED = -1;

        /** So many of its top cells, at the most, are held in values and not in memory. */
        public static final int MOST_HELD = 12;

        public static final NamedStack DATA = new NamedStack("dstack", UNLIMITED);
        public static final NamedStack RETURN = new NamedStack("rstack", UNLIMITED);
    }
}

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
    }

    record Nil() implements Constant {}

    /** A string, one byte in each char. */
    record Text(String bytes) implements Constant {}

    /** A stack of which there is only one, empty at the start. Its limit is {@link #UNLIMITED} or a count. */
    record NamedStack(String name, int limit) implements Constant {
        public static final int UNLIMITED = -1;
        public static final NamedStack DATA = new NamedStack("dstack", UNLIMITED);
        public static final NamedStack RETURN = new NamedStack("rstack", UNLIMITED);
    }
}

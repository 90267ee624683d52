package ual.ir;

import java.util.List;

/** What an instruction needs beside its operands; {@link Op} says which. */
public sealed interface Attribute
        permits Access,
                Assembly,
                Fault,
                Function,
                Global,
                KeyPosition,
                Kinds,
                Variable,
                Attribute.Keys,
                Attribute.Name,
                Attribute.None {
    None NONE = new None();

    record None() implements Attribute {}

    /** Of a native or of a raw function; see {@link Instruction#isBarrier}. */
    record Name(String text, boolean isBarrier) implements Attribute {
        public Name(String text) {
            this(text, false);
        }
    }

    /** The distinct keys of a switch, one for each edge before the default. */
    record Keys(List<Integer> values) implements Attribute {}
}

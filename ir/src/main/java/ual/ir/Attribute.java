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

    /**
     * Of a native or of a raw function; see {@link Instruction#isBarrier}.
     *
     * @param copiedFor the argument for each constant of which the function can have a copy, or -1
     */
    record Name(String text, boolean isBarrier, int copiedFor) implements Attribute {
        /** Before the constant, in the name of a raw function's copy. */
        public static final String COPY_FOR = "#";

        public Name(String text) {
            this(text, false);
        }

        public Name(String text, boolean isBarrier) {
            this(text, isBarrier, -1);
        }
    }

    /** The distinct keys of a switch, one for each edge before the default. */
    record Keys(List<Integer> values) implements Attribute {}
}

package ual.ir;

import java.util.List;

/** What an instruction needs beside its operands; {@link Op} says which. */
public sealed interface Attribute
        permits Access,
                Assembly,
                Fault,
                Function,
                Global,
                Kinds,
                Variable,
                Attribute.Keys,
                Attribute.Name,
                Attribute.None {
    None NONE = new None();

    record None() implements Attribute {}

    record Name(String text) implements Attribute {}

    /** The distinct keys of a switch, one for each edge before the default. */
    record Keys(List<Integer> values) implements Attribute {}
}

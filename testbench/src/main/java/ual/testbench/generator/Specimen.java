package ual.testbench.generator;

import java.util.function.Predicate;
import ual.frontend.load.Loaded;

/** A made-up program that is valid, ends, reads no input, and has one right output. */
public interface Specimen {
    /** Its {@link Packages packages}, one after another. */
    String text();

    /**
     * A smaller program that still has a property of this one. The candidates need not be valid or end, and {@code
     * stillFails} must refuse those that are not or do not.
     */
    String shrink(Predicate<String> stillFails);

    /** Reads its text, or a shrunk one. */
    default Loaded load(String text) {
        return Packages.load(text);
    }

    /** Far above the interpreter's steps for it, yet a candidate that shrinking has made endless is soon dropped. */
    default long stepLimit() {
        return 200_000;
    }

    /** Whether a simulator can afford a collection at each allocation. */
    default boolean allocatesLittle() {
        return true;
    }

    default boolean keepsLittleAlive() {
        return true;
    }
}

package ual.testbench.generator;

import java.util.function.Predicate;

/** The program that a seed stands for. It is valid, ends soon, reads no input and prints only ASCII. A negative seed gives a short one. */
public record RandomProgram(long seed) {
    public String text() {
        return new Generator(seed).program().program();
    }

    /**
     * A smaller program that still has a property of this one. The candidates need not be valid or end, and {@code
     * stillFails} must refuse those that are not or do not.
     */
    public String shrink(Predicate<String> stillFails) {
        return new Shrinker(new Generator(seed).program(), stillFails).shrink();
    }
}

package ual.testbench.generator;

import java.util.function.Predicate;

/** The program that a seed stands for. It is valid, ends soon, reads no input and prints only ASCII. A negative seed gives a short one. */
public record RandomProgram(long seed) implements Specimen {
    @Override
    public String text() {
        return new Generator(seed).program().program();
    }

    @Override
    public String shrink(Predicate<String> stillFails) {
        return new Shrinker(new Generator(seed).program(), Fragment::program, stillFails).shrink();
    }
}

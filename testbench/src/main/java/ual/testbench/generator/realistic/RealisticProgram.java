package ual.testbench.generator.realistic;

import java.util.function.Predicate;
import ual.testbench.generator.Shrinker;
import ual.testbench.generator.Specimen;

/** The realistic program that a seed stands for. */
public final class RealisticProgram implements Specimen {
    private final long seed;
    private final String text;
    private final boolean keepsLittleAlive;

    public RealisticProgram(long seed) {
        Author author = new Author(seed);
        this.seed = seed;
        text = Printer.print(author.program());
        keepsLittleAlive = author.keepsLittleAlive();
    }

    @Override
    public String text() {
        return text;
    }

    @Override
    public String shrink(Predicate<String> stillFails) {
        return new Shrinker(new Author(seed).program(), Printer::print, stillFails).shrink();
    }

    @Override
    public boolean keepsLittleAlive() {
        return keepsLittleAlive;
    }
}

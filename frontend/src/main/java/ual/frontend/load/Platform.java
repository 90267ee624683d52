package ual.frontend.load;

import org.jspecify.annotations.Nullable;
import ual.frontend.source.SourceProvider;
import ual.ir.Cpu;

/**
 * Where a program is to run, which decides what it may use.
 *
 * @param name a target's, or another that reads well in a message
 * @param cpu null where there is no machine code
 * @param placesBlocks whether {@code mem.At} is available
 * @param packages those that its board offers to programs
 */
public record Platform(
        String name, @Nullable Cpu cpu, boolean showsOnlyAscii, boolean placesBlocks, SourceProvider packages) {
    public static final Platform INTERPRETER = new Platform("the interpreter", null, false, true, name -> null);

    public Platform(String name, @Nullable Cpu cpu) {
        this(name, cpu, false, false, wanted -> null);
    }
}

package ual.testbench.difftest;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.io.OutputStream;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.codegen.link.Image;
import ual.compiler.Options;
import ual.compiler.Targets;
import ual.compiler.UalCompiler;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loader;
import ual.frontend.source.Source;
import ual.simulation.simulator.Simulator;
import ual.simulation.simulator.Terminal;

class CarryPromisesTest {
    private static final int ADDED = 77;
    private static final String PROGRAM = """
            package main
            import "mem"
            function main()
              mem.Poke(0x400, 99)
              return (mem.Peek(0x400) & 0x7F) + %d
            end""".formatted(ADDED);

    private final Image image = UalCompiler.compile(
            Objects.requireNonNull(Loader.load(new Source("sum.ual", PROGRAM), LoadOptions.DEFAULT)
                    .program()),
            Targets.named("c64").orElseThrow(),
            Options.DEFAULT);
    private final byte[] file = Engine.file(image);

    private String problem() {
        Terminal terminal = new Terminal(InputStream.nullInputStream(), OutputStream.nullOutputStream());
        return CarryPromises.watch(image, Simulator.load("c64", file, terminal))
                .run(100_000)
                .problem();
    }

    @Test
    void aSumThatStaysInRangeRuns() {
        assertThat(problem()).isEmpty();
    }

    @Test
    void aSumThatWrapsRoundStopsTheRun() {
        int header = file.length - image.bytes().length;
        image.forEachItem((item, address) -> {
            if (item instanceof Instruction sum && sum.mnemonic() == Mnemonic.ADC && sum.literal() == ADDED) {
                file[header + address - image.origin() + 1] = (byte) 200;
            }
        });
        assertThat(problem()).contains("has wrapped round");
    }
}

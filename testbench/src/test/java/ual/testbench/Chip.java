package ual.testbench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;
import ual.codegen.Target;
import ual.codegen.link.Image;
import ual.compiler.Options;
import ual.compiler.Targets;
import ual.compiler.UalCompiler;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loaded;
import ual.frontend.load.Loader;
import ual.frontend.source.Source;
import ual.ir.Goal;
import ual.ir.Program;
import ual.ir.text.IrParser;
import ual.ir.verify.Verifier;
import ual.simulation.simulator.Execution;
import ual.simulation.simulator.Simulator;
import ual.simulation.simulator.Terminal;
import ual.testbench.difftest.Engine;

/** One board for each CPU: compiles IR text or ual for it with every check on, and runs that in its simulator. */
public enum Chip {
    C64("""
            function @exit(%status: u8) {
              store u8 [volatile] 0xD7FF, 0, %status
              native "leave"
              unreachable
            }
            """),
    UNO("""
            function @exit(%status: u8) {
              store u8 [volatile] 0x3E, 0, %status
              store u8 [volatile] 0x53, 0, 1
              native "interrupts.forbid"
              native "halt"
              unreachable
            }
            """),
    MICROBIT("""
            function @exit(%status) {
              native "exit" %status
              unreachable
            }
            """);

    private static final long CYCLE_LIMIT = 200_000_000;

    private final String exit;

    @SuppressWarnings("ImmutableEnumChecker")
    private final Target target = Targets.named(name().toLowerCase(Locale.ROOT)).orElseThrow();

    Chip(String exit) {
        this.exit = exit;
    }

    public Target target() {
        return target;
    }

    /** The text is at the machine level, and may call {@code @exit} with a status. */
    public Program parse(CharSequence text) {
        Program program = IrParser.parse("level machine\n" + text + exit);
        Verifier.verify(program);
        return program;
    }

    public Image compile(CharSequence text, Goal goal) {
        return target().generate(parse(text), goal, true);
    }

    public Image build(String source, Goal goal) {
        return build(source, target(), goal);
    }

    public static Image build(String source, Target target, Goal goal) {
        LoadOptions options = LoadOptions.DEFAULT.withPlatform(Targets.platform(target));
        Loaded loaded = Loader.load(new Source("test.ual", source), options);
        return UalCompiler.compile(
                Objects.requireNonNull(loaded.program(), loaded::report),
                target,
                Options.DEFAULT.withGoal(goal).withVerification(true));
    }

    /** The program must exit, as for {@link #output}. */
    public int status(Image image) {
        return run(image, OutputStream.nullOutputStream());
    }

    public String output(Image image) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        run(image, out);
        return out.toString(UTF_8);
    }

    public void assertExits(CharSequence text, int status, String what) {
        for (Goal goal : new Goal[] {Goal.SPEED, Goal.SIZE}) {
            assertThat(status(compile(text, goal))).as("%s for %s", what, goal).isEqualTo(status);
        }
    }

    private int run(Image image, OutputStream out) {
        Terminal terminal = new Terminal(InputStream.nullInputStream(), out);
        Execution execution = Simulator.load(
                        Objects.requireNonNull(target().board().simulator()), Engine.file(image), terminal)
                .run(CYCLE_LIMIT);
        terminal.finish();
        assertThat(execution.end()).as("%s", execution).isEqualTo(Execution.End.EXITED);
        return execution.status();
    }

    /** Declares a table of words in ROM. */
    public static String words(String name, int... values) {
        StringBuilder text = new StringBuilder("data @" + name + " rom " + (4 * values.length) + " align 4 = \"");
        for (int value : values) {
            for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
                text.append('\\').append(HexFormat.of().toHexDigits((byte) (value >> shift)));
            }
        }
        return text.append("\"\n").toString();
    }
}

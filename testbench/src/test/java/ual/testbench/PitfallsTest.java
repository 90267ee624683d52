package ual.testbench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import ual.codegen.Target;
import ual.compiler.Options;
import ual.compiler.Targets;
import ual.frontend.load.LoadOptions;
import ual.frontend.load.Loaded;
import ual.frontend.load.Loader;
import ual.frontend.source.Source;
import ual.frontend.tree.Program;
import ual.ir.Goal;
import ual.testbench.difftest.Build;
import ual.testbench.difftest.Engine;
import ual.testbench.difftest.Reference;
import ual.testbench.difftest.Verdict;

/** Faults that other compilers for these chips have shipped, where a test needs devices or more text than a case has. */
@Execution(ExecutionMode.CONCURRENT)
class PitfallsTest {
    private static Program load(String declarations) {
        Loaded loaded = Loader.load(
                new Source("test.ual", "package main\nimport \"mem\"\n" + declarations), LoadOptions.DEFAULT);
        assertThat(loaded.program()).as(loaded.report()).isNotNull();
        return loaded.program();
    }

    private static Build build(Target target, Goal goal) {
        return new Build(target, Options.DEFAULT.withGoal(goal).withVerification(true));
    }

    private static void assertStatus(String target, Goal goal, String body, int status) {
        Program program = load("function main()\n" + body + "\nend\n");
        Build build = build(Targets.named(target).orElseThrow(), goal);
        assertThat(Engine.simulators().run(program, build, 20_000_000).toString())
                .endsWith("[exit " + status + "]\n");
    }

    /** The sizes pass the reach of each chip's conditional branch, short jump and literal load. */
    @ParameterizedTest
    @ValueSource(ints = {3, 4, 5, 6, 7, 8, 12, 16, 24, 60, 130, 260})
    void branchesReachAcrossLongBodies(int statements) {
        StringBuilder body = new StringBuilder();
        for (int i = 0; i < statements; i++) {
            body.append("mem.Poke32(cell, mem.Peek32(cell) + ")
                    .append(1_000_003 * (i + 1))
                    .append(")\n");
        }
        Reference reference = new Reference(load("""
                cell = mem.Buffer(4)
                function main()
                  for i = 0, mem.Peek(cell) + 4 do
                    if i == 1 then continue end
                    if i & 1 == 0 then
                      %s
                    end
                    print(mem.Peek32(cell))
                  end
                end
                """.formatted(body)), Map.of(), Long.MAX_VALUE);
        for (Target target : Engine.simulatedTargets()) {
            for (Goal goal : Goal.values()) {
                Verdict verdict = reference.judge(build(target, goal), Engine.simulators());
                assertThat(verdict.kind())
                        .as("%s: %s", build(target, goal), verdict.detail())
                        .isEqualTo(Verdict.Kind.AGREES);
            }
        }
    }

    /** Each loop waits for a register that changes by itself: the raster line, "byte sent" and "byte received". */
    @ParameterizedTest
    @EnumSource(Goal.class)
    void aHardwareReadStaysInItsLoop(Goal goal) {
        assertStatus("c64", goal, "while mem.Peek(0xD012) != 200 do end return 7", 7);
        assertStatus("uno", goal, "print(1) while mem.Peek(0xC0) & 0x40 == 0 do end return 7", 7);
        assertStatus("microbit", goal, """
                mem.Poke32(0x40002514, 25) mem.Poke32(0x40002500, 4) mem.Poke32(0x40002000, 1)
                while mem.Peek32(0x40002108) == 0 do end
                return 7""", 7);
    }

    /** The simulator stops at the 6502's idle access to a device. */
    @ParameterizedTest
    @EnumSource(Goal.class)
    void aDeviceRegisterIsTouchedOnce(Goal goal) {
        assertStatus("c64", goal, """
                for i = 0, 24 do mem.Poke(0xD400 + i, i) end
                mem.Poke(0xD020, 5)
                mem.Poke(0xD020, mem.Peek(0xD020) + 1)
                local cell = mem.Buffer(2)
                mem.Poke16(cell, 0xD021)
                mem.Poke(mem.Peek16(cell), 1)
                mem.Fill(0xD000, 0, 16)
                mem.Copy(0xD000, 0xD002, 2)
                return mem.Peek(0xD020) + mem.Peek(0xCFFF + mem.Peek(cell) + 1)""", 7);
    }
}

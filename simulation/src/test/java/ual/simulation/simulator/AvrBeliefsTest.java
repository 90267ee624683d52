package ual.simulation.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import ual.backend.avr.isa.AvrSemantics;
import ual.backend.avr.isa.Branch;
import ual.backend.avr.isa.Core;
import ual.backend.avr.isa.GnuSyntax;
import ual.backend.avr.isa.Literal;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Plain;
import ual.backend.avr.isa.Registers;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;

/** Holds the AVR back end's table of effects, and the semantics that checks its passes, to the simulator. */
class AvrBeliefsTest {
    private static final int TRIALS = 400;
    private static final int[] EDGES = {0, 0, 1, 0x7F, 0x80, 0xFF};
    private static final int CARRY = 1;
    private static final int ZERO = 2;

    /** C, Z, N, V, S and H. */
    private static final int FLAGS = 0x3F;

    /** Inline assembly alone has these, or they use the stack or program memory, of which the semantics knows no contents. */
    private static final Set<Opcode> OPAQUE = EnumSet.of(
            Opcode.FMUL,
            Opcode.FMULS,
            Opcode.FMULSU,
            Opcode.BST,
            Opcode.BLD,
            Opcode.PUSH,
            Opcode.POP,
            Opcode.SBI,
            Opcode.CBI);

    private final Random random = new Random(1);

    private record Run(List<Integer> registers, int status, int next, List<String> accesses) {}

    static List<Opcode> straight() {
        return Arrays.stream(Opcode.values())
                .filter(opcode -> opcode.effect() != Opcode.Effect.CONTROLS)
                .toList();
    }

    @ParameterizedTest
    @MethodSource("straight")
    void anInstructionDoesWhatTheTableSays(Opcode opcode) throws Exception {
        for (int trial = 0; trial < TRIALS; trial++) {
            Plain plain = instruction(opcode);
            int[] registers = registers();
            int status = status();
            Run run = simulate(plain, registers, status);
            for (int register = 0; register < registers.length; register++) {
                if (!plain.writes().contains(register)) {
                    assertThat(run.registers().get(register)).isEqualTo(registers[register]);
                }
            }
            int kept = !opcode.writesFlags() ? FLAGS : opcode.effect() == Opcode.Effect.KEEPS_CARRY ? CARRY : 0;
            assertThat(run.status() & kept).isEqualTo(status & kept);
            if (!opcode.readsFlags()) {
                Run other = simulate(plain, registers, status ^ FLAGS);
                assertThat(other.registers()).isEqualTo(run.registers());
                assertThat((other.status() ^ run.status()) & (CARRY | ZERO) & ~kept)
                        .isZero();
            }
        }
    }

    @ParameterizedTest
    @MethodSource("modelled")
    void theSemanticsComputesWhatTheSimulatorDoes(Opcode opcode) throws Exception {
        for (int trial = 0; trial < TRIALS; trial++) {
            Plain plain = instruction(opcode);
            int[] registers = registers();
            int status = status();
            Run run = simulate(plain, registers, status);
            Bench model = model(registers, status);
            new AvrSemantics().run(plain, model);
            boolean readsFlash = opcode == Opcode.LPM || opcode == Opcode.LPM_UP;
            for (int register = 0; register < registers.length; register++) {
                if (!readsFlash || register != plain.d()) {
                    assertThat(model.get(register)).as("%s", plain).isEqualTo((long)
                            run.registers().get(register));
                }
            }
            long flags = model.get(AvrSemantics.CARRY)
                    | (1 - model.get(AvrSemantics.NOT_ZERO)) << 1
                    | model.get(AvrSemantics.SIGNS) << 2;
            assertThat(flags).as("%s", plain).isEqualTo(run.status() & 15);
            assertThat(readsFlash ? List.<String>of() : model.accesses).isEqualTo(run.accesses());
        }
    }

    static List<Opcode> modelled() {
        return straight().stream().filter(opcode -> !OPAQUE.contains(opcode)).toList();
    }

    @ParameterizedTest
    @EnumSource(names = {"BREQ", "BRNE", "BRLO", "BRSH", "BRLT", "BRGE", "BRMI", "BRPL", "SBRC", "SBRS", "CPSE"})
    void aBranchGoesWhereTheSemanticsSaysAndItsOppositeDoesNot(Opcode test) throws Exception {
        Label target = new Label();
        for (int trial = 0; trial < TRIALS; trial++) {
            int[] registers = registers();
            int status = status();
            boolean skips = !test.isRelative();
            Item item = skips ? instruction(test) : Branch.on(test, target);
            Branch branch = item instanceof Plain skip ? AvrSemantics.asBranch(skip, target) : (Branch) item;
            long taken = simulate(item, registers, status).next() == 2 ? 0 : 1;
            assertThat(AvrSemantics.decision(branch, model(registers, status))).isEqualTo(taken);
            assertThat(AvrSemantics.decision(branch.opposite(target), model(registers, status)))
                    .isEqualTo(1 - taken);
        }
    }

    private Plain instruction(Opcode opcode) {
        List<Integer> choice = new ArrayList<>(opcode.registers().toList());
        choice.removeIf(register -> register / 2 * 2 == opcode.steppedPointer());
        int k = random.nextInt(1 << opcode.width('K'));
        return new Plain(
                opcode,
                choice.get(random.nextInt(choice.size())),
                opcode.width('R') == 0 ? 0 : choice.get(random.nextInt(choice.size())),
                Literal.of(
                        opcode.size() == 4
                                ? k | 0x100
                                : Math.min(k, opcode.width('K') == 6 ? Registers.STACK_LOW - 1 : 255)));
    }

    /** The pointers stay clear of the registers and ports. */
    private int[] registers() {
        int[] registers = new int[32];
        Arrays.setAll(
                registers, unused -> random.nextBoolean() ? random.nextInt(256) : EDGES[random.nextInt(EDGES.length)]);
        for (int pointer : Registers.POINTERS.toList()) {
            registers[pointer + 1] = Math.max(2, Math.min(0xFE, registers[pointer + 1]));
        }
        return registers;
    }

    /** S is always N xor V. */
    private int status() {
        int status = random.nextInt(16);
        return status | (((status >> 2) ^ (status >> 3)) & 1) << 4;
    }

    private static Bench bench() {
        return new Bench(new AvrSemantics().places(), new GnuSyntax(new Core("atmega328p", "avr5", 0x8000, true)));
    }

    private static Bench model(int[] registers, int status) {
        Bench model = bench();
        for (int register = 0; register < registers.length; register++) {
            model.set(register, registers[register]);
        }
        model.set(AvrSemantics.CARRY, status & CARRY);
        model.set(AvrSemantics.NOT_ZERO, (status & ZERO) == 0 ? 1 : 0);
        model.set(AvrSemantics.SIGNS, (status >> 2) & 3);
        return model;
    }

    private static Run simulate(Item item, int[] registers, int status) throws ReflectiveOperationException {
        Bench bench = bench();
        Avr core = new Avr(bench.flashWith(item), new Space(bench), 0x100, 0x900);
        int[] own = (int[]) Bench.field(core, "r").get(core);
        System.arraycopy(registers, 0, own, 0, own.length);
        Bench.field(core, "sreg").setInt(core, status);
        core.step();
        return new Run(
                Arrays.stream(own).boxed().toList(),
                Bench.field(core, "sreg").getInt(core),
                core.programCounter(),
                bench.accesses);
    }

    private record Space(Bench bench) implements Avr.DataSpace {
        @Override
        public int read(int address) {
            return (int) bench.load(address, 1);
        }

        @Override
        public void write(int address, int value) {
            bench.store(address, 1, value);
        }

        @Override
        public void writeBit(int address, int bit, boolean isSet) {
            bench.store(address, 1, isSet ? bit : 0);
        }

        @Override
        public void sleep(boolean interruptsAreOn) {}

        @Override
        public void feedWatchdog() {}
    }
}

package ual.simulation.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import ual.backend.armthumb.flow.Code;
import ual.backend.armthumb.flow.ThumbSemantics;
import ual.backend.armthumb.instruction.Branch;
import ual.backend.armthumb.instruction.Condition;
import ual.backend.armthumb.instruction.Core;
import ual.backend.armthumb.instruction.Form;
import ual.backend.armthumb.instruction.GnuSyntax;
import ual.backend.armthumb.instruction.Plain;
import ual.backend.armthumb.instruction.Registers;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.check.Terms;

/** Holds the Cortex-M back end's table of effects, and the semantics that checks its passes, to the simulator. */
class ThumbBeliefsTest {
    private static final int TRIALS = 400;
    private static final int[] EDGES = {0, 0, 1, -1, 31, 32, 33, 0x80, 0x8000, Integer.MAX_VALUE, Integer.MIN_VALUE};
    private static final List<Integer> FLAGS = List.of(Registers.NZ, Registers.C, Registers.V);

    /** These keep the carry when their count is 0, and no code of ours reads it after them. */
    private static final Set<Form> MAY_KEEP_CARRY = EnumSet.of(Form.LSLS, Form.LSRS, Form.ASRS, Form.RORS);

    private static final Set<Form> ONLY_INLINE = EnumSet.of(Form.CMN, Form.REV, Form.REV16, Form.REVSH);

    private final Random random = new Random(1);
    private final ThumbSemantics semantics = new ThumbSemantics(
            new Code(new Label(), new Code.Contract(0, 0, 0, 0, false), 0), new Label(), OptionalInt.empty());

    /** The places are as {@link ThumbSemantics} numbers them, with the sign of the result for N and Z. */
    private record Run(List<Integer> places, int next, List<String> accesses) {}

    static List<Form> straight() {
        return Arrays.stream(Form.values())
                .filter(form -> Core.M0.has(form) && form.effect() != Form.Effect.CONTROL && form != Form.LDR_LITERAL)
                .toList();
    }

    static List<Form> modelled() {
        return straight().stream().filter(form -> !ONLY_INLINE.contains(form)).toList();
    }

    @ParameterizedTest
    @MethodSource("straight")
    void anInstructionReadsAndWritesWhatTheTableSays(Form form) throws Exception {
        for (int trial = 0; trial < TRIALS; trial++) {
            Plain plain = instruction(form);
            int[] places = places();
            Run run = simulate(plain, places);
            Run other = simulate(
                    plain, changedOutside(plain.reads() | (MAY_KEEP_CARRY.contains(form) ? Registers.C : 0), places));
            assertThat(other.accesses()).isEqualTo(run.accesses());
            assertThat(run.accesses().isEmpty())
                    .isEqualTo(form.effect() == Form.Effect.NONE || form == Form.ADD_SP || form == Form.SUB_SP);
            for (int place = 0; place < places.length; place++) {
                int expected =
                        (plain.writes() & maskOf(place)) != 0 ? other.places().get(place) : places[place];
                assertThat(run.places().get(place))
                        .as("%s, place %d", plain, place)
                        .isEqualTo(expected - (place == Registers.SP ? plain.pushedBytes() : 0));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("modelled")
    void theSemanticsComputesWhatTheSimulatorDoes(Form form) throws Exception {
        for (int trial = 0; trial < TRIALS; trial++) {
            Plain plain = instruction(form);
            int[] places = places();
            Run run = simulate(plain, places);
            Bench model = model(places);
            semantics.run(plain, model);
            model.set(ThumbSemantics.RESULT, Terms.known(Integer.signum((int) model.get(ThumbSemantics.RESULT))));
            for (int place = 0; place < places.length; place++) {
                assertThat(model.get(place))
                        .as("%s, place %d", plain, place)
                        .isEqualTo(Terms.known(run.places().get(place)));
            }
            assertThat(model.accesses).isEqualTo(run.accesses());
        }
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "ALWAYS")
    void aConditionReadsItsFlagsAndHoldsWhenTheSemanticsSays(Condition condition) throws Exception {
        for (int trial = 0; trial < TRIALS; trial++) {
            int[] places = places();
            boolean holds = holds(condition, places);
            assertThat(ThumbSemantics.decision(condition, model(places))).isEqualTo(holds ? 1 : 0);
            assertThat(holds(condition, changedOutside(condition.flags(), places)))
                    .isEqualTo(holds);
            assertThat(holds(condition.opposite(), places)).isEqualTo(!holds);
        }
    }

    private static boolean holds(Condition condition, int[] places) throws ReflectiveOperationException {
        return simulate(new Branch(condition, new Label()), places).next() != 2;
    }

    private static int maskOf(int place) {
        return place < ThumbSemantics.RESULT ? Registers.bit(place) : FLAGS.get(place - ThumbSemantics.RESULT);
    }

    private Plain instruction(Form form) {
        while (true) {
            int registers = random.nextBoolean() ? 8 : Registers.SP;
            int number = form.has('L') ? random.nextInt(256) : random.nextInt(form.limit('I')) * form.scale();
            Plain plain = new Plain(form, 0, 0, 0, number).renamed(unused -> random.nextInt(registers));
            if (plain.isEncodable() && !(form == Form.STM && Registers.has(number, plain.first()))) {
                return plain;
            }
        }
    }

    private int[] places() {
        int[] places = new int[ThumbSemantics.OVERFLOW + 1];
        Arrays.setAll(places, unused -> random.nextBoolean() ? random.nextInt() : EDGES[random.nextInt(EDGES.length)]);
        places[Registers.SP] = 0x20001000;
        places[Registers.PC] = 4;
        places[ThumbSemantics.RESULT] = random.nextInt(3) - 1;
        places[ThumbSemantics.CARRY] = random.nextInt(2);
        places[ThumbSemantics.OVERFLOW] = random.nextInt(2);
        return places;
    }

    private int[] changedOutside(int mask, int[] places) {
        int[] changed = places();
        Arrays.setAll(changed, place -> (mask & maskOf(place)) != 0 ? places[place] : changed[place]);
        return changed;
    }

    private static Bench model(int[] places) {
        Bench model = new Bench(places.length, new GnuSyntax(Core.M0));
        for (int place = 0; place < places.length; place++) {
            model.set(place, Terms.known(places[place]));
        }
        return model;
    }

    private static Run simulate(Item item, int[] places) throws ReflectiveOperationException {
        Bench bench = model(places);
        CortexM0 core = new CortexM0(bench.flashWith(item), new Memory(bench), 0, 0);
        int[] own = (int[]) Bench.field(core, "r").get(core);
        System.arraycopy(places, 0, own, 0, own.length);
        Bench.field(core, "negative").setBoolean(core, places[ThumbSemantics.RESULT] < 0);
        Bench.field(core, "zero").setBoolean(core, places[ThumbSemantics.RESULT] == 0);
        Bench.field(core, "carry").setBoolean(core, places[ThumbSemantics.CARRY] == 1);
        Bench.field(core, "overflow").setBoolean(core, places[ThumbSemantics.OVERFLOW] == 1);
        core.step();
        List<Integer> after = new ArrayList<>(Arrays.stream(own).boxed().toList());
        after.add(flag(core, "negative") == 1 ? -1 : 1 - flag(core, "zero"));
        after.addAll(List.of(flag(core, "carry"), flag(core, "overflow")));
        return new Run(after, core.programCounter(), bench.accesses);
    }

    private static int flag(CortexM0 core, String name) throws ReflectiveOperationException {
        return Bench.field(core, name).getBoolean(core) ? 1 : 0;
    }

    private record Memory(Bench bench) implements CortexM0.Bus {
        @Override
        public int read(int address, int size) {
            return (int) bench.load(Terms.known(address), size);
        }

        @Override
        public void write(int address, int size, int value) {
            bench.store(Terms.known(address), size, value);
        }

        @Override
        public void semihost(int operation, int argument) {}
    }
}

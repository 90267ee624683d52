package ual.codegen.allocate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import ual.codegen.allocate.RandomProgram.Anything;
import ual.codegen.machine.Immediate;
import ual.codegen.machine.Location;
import ual.codegen.machine.MachineBlock;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.MachineInstruction;
import ual.codegen.machine.MachineOperand;
import ual.codegen.machine.RegisterFile;
import ual.codegen.machine.RegisterSet;
import ual.codegen.machine.Source;
import ual.codegen.machine.Virtual;
import ual.ir.Place;

class AllocatorTest {
    private static final RegisterSet NONE = RegisterSet.NONE;
    private static final RegisterSet LOW = RegisterSet.range(0, 7);
    private static final RegisterFile BYTES = new RegisterFile(
            RegisterSet.range(2, 31).toList(),
            RegisterSet.of(26, 28, 30),
            RegisterSet.range(16, 31),
            NONE,
            NONE,
            false,
            2,
            4);
    private static final RegisterFile WORDS = new RegisterFile(
            RegisterSet.range(0, 11).toList(),
            RegisterSet.of(0, 2, 4, 6),
            LOW,
            RegisterSet.range(4, 7),
            NONE,
            true,
            2,
            3);
    private static final RegisterFile ZERO_PAGE = new RegisterFile(
            RegisterSet.range(60, 199).toList(),
            RegisterSet.range(60, 198),
            RegisterSet.ALL,
            NONE,
            NONE,
            false,
            0.3,
            4);

    @Test
    void theCheckerAcceptsTheAllocationOfRandomPrograms() {
        for (RegisterFile file : List.of(BYTES, WORDS, ZERO_PAGE)) {
            for (int seed = 0; seed < 150; seed++) {
                List<MachineFunction> functions = new RandomProgram(seed, file).functions();
                assertThat(Allocator.allocate(functions, file, true)).hasSameSizeAs(functions);
            }
        }
    }

    @Test
    void theCheckerRefusesAnOperandInTheWrongRegister() {
        MachineFunction function = function("f", 1);
        use(function, function.parameters().get(0));
        leave(function);
        Body body = new Body(function);
        Convention convention = new Convention(Map.of(0, new Location.Register(1)), List.of(), LOW, 0);
        Step wrong = new Step.Perform(new Anything(true), List.of(new Location.Register(2)), Place.NOWHERE);
        List<Rewriter.Traced> trace =
                List.of(new Rewriter.Traced(0, wrong), new Rewriter.Traced(1, new Step.Return(Place.NOWHERE)));
        Checker checker = new Checker(body, Lifetimes.liveOut(body), List.of(trace), Map.of(function, convention), LOW);
        assertThatThrownBy(checker::check).hasMessageContaining("is not in");
    }

    @Test
    void aValueLivesBeyondTheWindowOfACalleeWithNoMoveOrSave() {
        MachineFunction leaf = function("leaf", 1);
        use(leaf, leaf.parameters().get(0));
        leave(leaf);
        MachineFunction caller = function("caller", 2);
        call(caller, leaf, caller.parameters().get(1));
        use(caller, caller.parameters().get(0));
        leave(caller);
        List<AllocatedFunction> allocated = Allocator.allocate(List.of(caller), WORDS, true);
        assertThat(allocated.get(0).clobbers().size()).isEqualTo(1);
        assertThat(steps(allocated.get(1)))
                .hasOnlyElementsOfTypes(Step.Call.class, Step.Perform.class, Step.Return.class);
    }

    @Test
    void recursionSavesOnlyWhatIsLive() {
        MachineFunction function = function("f", 2);
        use(function, function.parameters().get(1));
        call(
                function,
                function,
                function.parameters().get(0),
                function.parameters().get(1));
        use(function, function.parameters().get(0));
        leave(function);
        assertThat(steps(Allocator.allocate(List.of(function), BYTES, true).get(0)))
                .filteredOn(Step.Save.class::isInstance)
                .singleElement()
                .satisfies(save -> assertThat(((Step.Save) save).locations()).hasSize(1));
    }

    @Test
    void constantsAreLoadedAnewRatherThanSpilled() {
        MachineFunction function = function("f", 0);
        for (int i = 0; i < 20; i++) {
            function.blocks().get(0).move(function.newRegister(), Immediate.of(i), Place.NOWHERE);
        }
        for (int i = 0; i < 20; i++) {
            use(function, new Virtual(i));
        }
        leave(function);
        assertThat(Allocator.allocate(List.of(function), WORDS, true).get(0).stackSlots())
                .isZero();
    }

    @Test
    void simultaneousCopiesKeepTheirMeaningInSequence() {
        Random random = new Random(1);
        for (int round = 0; round < 500; round++) {
            List<Copy> copies = new ArrayList<>();
            int[] expected = {0, 1, 2, 3, 4, 5};
            for (int to = 0; to < expected.length; to++) {
                expected[to] = random.nextInt(expected.length);
                if (expected[to] != to) {
                    copies.add(new Copy(new Location.Register(to), new Location.Register(expected[to])));
                }
            }
            int[] registers = {0, 1, 2, 3, 4, 5, -1};
            for (Copy copy : Copy.inSequence(copies, new Location.Register(6))) {
                registers[((Location.Register) copy.to()).number()] =
                        registers[((Location.Register) copy.from()).number()];
            }
            assertThat(registers).startsWith(expected);
        }
    }

    private static MachineFunction function(String name, int parameterCount) {
        MachineFunction function = new MachineFunction(name);
        function.blocks().add(new MachineBlock(1));
        for (int i = 0; i < parameterCount; i++) {
            function.parameters().add(function.newRegister());
        }
        return function;
    }

    private static void use(MachineFunction function, Virtual register) {
        function.blocks().get(0).perform(new Anything(true), Place.NOWHERE, MachineOperand.read(register, LOW));
    }

    private static void call(MachineFunction caller, MachineFunction callee, Source... arguments) {
        caller.blocks()
                .get(0)
                .instructions()
                .add(new MachineInstruction.Call(callee, List.of(arguments), List.of(), Place.NOWHERE));
    }

    private static void leave(MachineFunction function) {
        function.blocks().get(0).instructions().add(new MachineInstruction.Return(List.of(), Place.NOWHERE));
    }

    private static List<Step> steps(AllocatedFunction function) {
        return function.blocks().values().iterator().next();
    }
}

package ual.backend.m6502.arrange;

import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.ByteBlock.Exit;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.Condition;
import ual.backend.m6502.bytes.Routine;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Step;
import ual.backend.m6502.bytes.Step.Kind;

/** Tests a byte's top bit by the sign flag, and by the carry a bit that has just been shifted out or carried. */
final class BitTests {
    private BitTests() {}

    static void simplify(Routine routine) {
        @Nullable Step[] definitions = new Step[routine.cells().size()];
        for (ByteBlock block : routine.blocks()) {
            for (Step step : block.steps()) {
                step.forEachDefinition(cell -> definitions[cell.number()] = step);
            }
        }
        int[] uses = routine.useCounts();
        for (ByteBlock block : routine.blocks()) {
            if (block.exits().size() == 2 && block.lastStepDecides()) {
                Step test = block.steps().get(block.steps().size() - 1);
                if (test.kind() == Kind.TEST && test.input(0) instanceof Cell cell) {
                    simplify(block, test, definitions[cell.number()], uses[cell.number()] == 1);
                }
            }
        }
    }

    private static void simplify(ByteBlock block, Step test, @Nullable Step maker, boolean isOnlyUse) {
        Condition condition = block.exits().get(0).condition();
        if (maker != null && isOnlyUse && isBareCarry(maker, condition) && maker.equals(lastCarryWriter(block))) {
            boolean ifNotZero = condition == Condition.NOT_ZERO || condition == Condition.MINUS;
            block.steps().removeAll(List.of(maker, test));
            setCondition(block, ifNotZero == (maker.kind() == Kind.ADD) ? Condition.CARRY : Condition.NO_CARRY);
        } else if (condition == Condition.MINUS || condition == Condition.PLUS) {
            useCarry(block, Kind.SHIFT_LEFT, test.input(0), condition == Condition.MINUS);
        } else if (maker != null && maker.kind() == Kind.AND) {
            boolean ifSet = condition == Condition.NOT_ZERO;
            if (maker.input(1).is(1)) {
                useCarry(block, Kind.SHIFT_RIGHT, maker.input(0), ifSet);
            } else if (maker.input(1).is(0x80)
                    && !useCarry(block, Kind.SHIFT_LEFT, maker.input(0), ifSet)
                    && isOnlyUse) {
                test.inputs().set(0, maker.input(0));
                setCondition(block, ifSet ? Condition.MINUS : Condition.PLUS);
            }
        }
    }

    /** Whether the step makes a byte of the carry alone, in a way that the condition can tell. */
    private static boolean isBareCarry(Step step, Condition condition) {
        boolean testsZero = condition == Condition.ZERO || condition == Condition.NOT_ZERO;
        return (step.kind() == Kind.SUBTRACT || (step.kind() == Kind.ADD && testsZero))
                && step.readsCarry()
                && step.input(0).is(0)
                && step.input(1).is(0);
    }

    private static @Nullable Step lastCarryWriter(ByteBlock block) {
        Step last = null;
        for (Step step : block.steps()) {
            last = step.writesCarry() ? step : last;
        }
        return last;
    }

    private static boolean useCarry(ByteBlock block, Kind shift, Source tested, boolean ifSet) {
        Step last = lastCarryWriter(block);
        if (last == null || last.kind() != shift || !last.input(0).equals(tested)) {
            return false;
        }
        block.steps().remove(block.steps().size() - 1);
        setCondition(block, ifSet ? Condition.CARRY : Condition.NO_CARRY);
        return true;
    }

    private static void setCondition(ByteBlock block, Condition condition) {
        Exit exit = block.exits().get(0);
        block.exits().set(0, new Exit(condition, exit.target(), exit.arguments()));
    }
}

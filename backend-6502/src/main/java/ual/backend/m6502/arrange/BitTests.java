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

/** Tests a byte's top bit by the sign flag, and a bit that has just been shifted out by the carry. */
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

    private static void simplify(ByteBlock block, Step test, @Nullable Step mask, boolean isOnlyUse) {
        Condition condition = block.exits().get(0).condition();
        if (condition == Condition.MINUS || condition == Condition.PLUS) {
            useCarry(block, Kind.SHIFT_LEFT, test.input(0), condition == Condition.MINUS);
        } else if (mask != null && mask.kind() == Kind.AND) {
            boolean ifSet = condition == Condition.NOT_ZERO;
            if (mask.input(1).is(1)) {
                useCarry(block, Kind.SHIFT_RIGHT, mask.input(0), ifSet);
            } else if (mask.input(1).is(0x80) && !useCarry(block, Kind.SHIFT_LEFT, mask.input(0), ifSet) && isOnlyUse) {
                test.inputs().set(0, mask.input(0));
                setCondition(block, ifSet ? Condition.MINUS : Condition.PLUS);
            }
        }
    }

    private static boolean useCarry(ByteBlock block, Kind shift, Source tested, boolean ifSet) {
        List<Step> steps = block.steps();
        int last = steps.size() - 1;
        while (last >= 0 && !steps.get(last).writesCarry()) {
            last--;
        }
        if (last < 0
                || steps.get(last).kind() != shift
                || !steps.get(last).input(0).equals(tested)) {
            return false;
        }
        steps.remove(steps.size() - 1);
        setCondition(block, ifSet ? Condition.CARRY : Condition.NO_CARRY);
        return true;
    }

    private static void setCondition(ByteBlock block, Condition condition) {
        Exit exit = block.exits().get(0);
        block.exits().set(0, new Exit(condition, exit.target(), exit.arguments()));
    }
}

package ual.backend.armthumb.flow;

import java.util.List;
import java.util.Map;
import ual.backend.armthumb.instruction.Constants;
import ual.backend.armthumb.instruction.Operation;
import ual.backend.armthumb.instruction.Registers;

/**
 * Where one side of a fork is a single instruction and a jump, and the other side has no use for its register, does it
 * before the fork. That costs the other side a cycle, and saves this side the jump, which is three.
 */
final class Speculation {
    private Speculation() {}

    static void run(Code code) {
        Lives lives = new Lives(code);
        Map<BasicBlock, List<BasicBlock>> predecessors = code.predecessors();
        for (BasicBlock block : code.blocks()) {
            for (int side = 0;
                    side < 2
                            && block.exit() instanceof Exit.Fork
                            && !block.lines().isEmpty();
                    side++) {
                BasicBlock arm = block.successors().get(side);
                BasicBlock other = block.successors().get(1 - side);
                if (predecessors.getOrDefault(arm, List.of()).size() == 1
                        && isWorthIt(arm, other, predecessors)
                        && hoist(block, arm, lives.atStart(other))) {
                    break;
                }
            }
        }
    }

    /** Only one of the blocks that lead to a join can fall into it, so there must be another that would. */
    private static boolean isWorthIt(BasicBlock arm, BasicBlock other, Map<BasicBlock, List<BasicBlock>> predecessors) {
        if (arm.lines().size() != 1 || !(arm.exit() instanceof Exit.Jump) || 4 * arm.frequency() < other.frequency()) {
            return false;
        }
        return predecessors.getOrDefault(arm.successors().get(0), List.of()).stream()
                .anyMatch(rival -> !rival.equals(arm)
                        && rival.exit() instanceof Exit.Jump
                        && 4 * rival.frequency() >= arm.frequency());
    }

    private static boolean hoist(BasicBlock block, BasicBlock arm, int neededByOther) {
        Operation operation = arm.lines().get(0).operation();
        int last = block.lines().size() - 1;
        Operation test = block.lines().get(last).operation();
        int result = operation.writes() & ~Registers.FLAGS;
        boolean takesOneCycle = operation instanceof Operation.SetConstant set
                ? set.value().isNumber() && Constants.isByte(set.value().offset())
                : Sinking.isPure(operation) && operation.greatestSize() == 2;
        if (!takesOneCycle || (result & neededByOther) != 0 || (test.writes() & Registers.NZ) == 0) {
            return false;
        }
        if ((operation.writes() & Registers.FLAGS) == 0 && !(operation instanceof Operation.SetConstant)) {
            block.lines().add(arm.removeLast());
            return true;
        }
        boolean mayGoFirst = (result & (test.reads() | test.writes())) == 0
                && (operation.reads() & (test.writes() | Registers.FLAGS)) == 0
                && (test.reads() & Registers.FLAGS) == 0;
        if (mayGoFirst) {
            block.lines().add(last, arm.removeLast());
        }
        return mayGoFirst;
    }
}

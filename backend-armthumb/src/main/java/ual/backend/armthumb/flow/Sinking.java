package ual.backend.armthumb.flow;

import java.util.List;
import java.util.Map;
import ual.backend.armthumb.instruction.Form;
import ual.backend.armthumb.instruction.Operation;
import ual.backend.armthumb.instruction.Plain;
import ual.backend.armthumb.instruction.Registers;

/**
 * Moves what only one side of a fork needs into that side. Above all this takes the copies into kept registers off the
 * base case of a recursion, which then needs no frame.
 */
final class Sinking {
    private Sinking() {}

    static void run(Code code) {
        Lives lives = new Lives(code);
        Map<BasicBlock, List<BasicBlock>> predecessors = code.predecessors();
        for (BasicBlock block : code.reversePostorder()) {
            if (block.exit() instanceof Exit.Fork) {
                sinkFrom(block, lives, predecessors);
            }
        }
    }

    private static void sinkFrom(BasicBlock block, Lives lives, Map<BasicBlock, List<BasicBlock>> predecessors) {
        List<BasicBlock> sides = block.successors();
        int[] needed = {lives.atStart(sides.get(0)), lives.atStart(sides.get(1))};
        int[] live = lives.afterEachLine(block);
        int readLater = 0;
        int writtenLater = 0;
        for (int i = live.length - 1; i >= 0; i--) {
            Operation operation = block.lines().get(i).operation();
            int result = operation.writes() & ~Registers.FLAGS;
            int side = (needed[0] & result) != 0 ? 0 : 1;
            boolean mayMove = isPure(operation)
                    && (operation.writes() & live[i] & Registers.FLAGS) == 0
                    && (result & (readLater | writtenLater | needed[1 - side])) == 0
                    && (operation.reads() & (writtenLater | Registers.FLAGS)) == 0
                    && predecessors.getOrDefault(sides.get(side), List.of()).size() == 1;
            if (mayMove) {
                sides.get(side).lines().add(0, block.lines().remove(i));
                needed[side] = Lives.before(operation, needed[side]);
            } else {
                readLater |= operation.reads();
                writtenLater |= operation.writes();
            }
        }
    }

    static boolean isPure(Operation operation) {
        return operation instanceof Operation.SetConstant
                || (operation instanceof Plain plain
                        && plain.isRemovable()
                        && plain.form().effect() == Form.Effect.NONE);
    }
}

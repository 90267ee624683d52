package ual.ir.infer;

import java.util.List;
import ual.ir.Block;
import ual.ir.Function;
import ual.ir.Instruction;

/**
 * An instruction with the cells of its operands, as refined where it stands, and of its results.
 *
 * @param step runs the instruction's rule
 */
record Node(Function function, Block block, Instruction instruction, Step step, List<Cell> inputs, List<Cell> outputs) {
    Cell input(int index) {
        return inputs.get(index);
    }

    Cell output() {
        return outputs.get(0);
    }
}

package ual.codegen.allocate;

import java.util.List;
import java.util.Map;
import ual.codegen.machine.MachineBlock;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.RegisterFile;
import ual.codegen.machine.RegisterSet;

/**
 * A function after allocation.
 *
 * @param blocks the steps of each block, in the function's order
 * @param stackSlots how many its frame needs
 * @param staticSlots how many of the static area it and its callees use
 * @param arguments the registers that carry its parameters
 * @param results the registers that carry its results
 * @param clobbers the registers that a call of it changes, if it returns
 * @param kept those that it must save on entry and restore on return: see {@link RegisterFile}
 * @param isRecursive whether a call of it can lead to another
 */
public record AllocatedFunction(
        MachineFunction function,
        Map<MachineBlock, List<Step>> blocks,
        int stackSlots,
        int staticSlots,
        RegisterSet arguments,
        RegisterSet results,
        RegisterSet clobbers,
        RegisterSet kept,
        boolean isRecursive,
        Homes homes) {}

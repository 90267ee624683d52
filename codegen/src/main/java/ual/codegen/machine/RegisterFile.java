package ual.codegen.machine;

import java.util.List;

/**
 * What the allocator needs to know of a CPU.
 *
 * @param order the registers that it may hand out, those to use first at the front
 * @param pairs the low registers of the pairs that a mere suggestion may use
 * @param direct the registers that are loaded with a constant other than 0 in one step
 * @param keptInCycles those that a recursive function gives back unchanged; its callers save the others, if live
 * @param keptByRare those that a rare function gives back unchanged, so that the usual path past its call saves nothing
 * @param spillsToStack whether spills go to stack slots; parameters and results never do, but to static slots
 * @param memoryCost of a load or store of a slot, where a move between registers costs 1
 * @param saveCost of saving and restoring one register around a call
 */
public record RegisterFile(
        List<Integer> order,
        RegisterSet pairs,
        RegisterSet direct,
        RegisterSet keptInCycles,
        RegisterSet keptByRare,
        boolean spillsToStack,
        double memoryCost,
        double saveCost) {
    public RegisterSet all() {
        RegisterSet all = RegisterSet.NONE;
        for (int register : order) {
            all = all.with(register);
        }
        return all;
    }
}

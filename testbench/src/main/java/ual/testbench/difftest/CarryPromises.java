package ual.testbench.difftest;

import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.codegen.link.Image;
import ual.simulation.simulator.Simulator;

/**
 * The 6502's back end counts on the carry after a sum whose ranges keep it from wrapping round. Only real values can show
 * that wrong, so the simulator tests each such sum, whether or not any code counts on it yet.
 */
public final class CarryPromises {
    private CarryPromises() {}

    /** The image of another CPU has none. */
    public static Simulator watch(Image image, Simulator simulator) {
        image.forEachItem((item, address) -> {
            if (item instanceof Instruction sum && sum.is(Instruction.IN_RANGE)) {
                simulator.requireCarry(address, sum.mnemonic() == Mnemonic.SBC);
            }
        });
        return simulator;
    }
}

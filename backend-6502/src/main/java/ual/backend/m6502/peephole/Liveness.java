package ual.backend.m6502.peephole;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Resource;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;

/** A snapshot of which registers and flags are still needed where, as {@link Resource} bits. */
public final class Liveness {
    private final int[] live;

    public Liveness(List<Item> code) {
        live = new int[code.size() + 1];
        Map<Label, Integer> atLabels = new HashMap<>();
        boolean changed = true;
        while (changed) {
            changed = false;
            int needed = 0;
            for (int i = code.size() - 1; i >= 0; i--) {
                if (code.get(i) instanceof Instruction instruction) {
                    needed = instruction.endsFlow() ? 0 : needed;
                    Label target = instruction.target();
                    needed |= target == null ? 0 : atLabels.getOrDefault(target, 0);
                    needed |= instruction.is(Instruction.DISPATCHES) ? Resource.REGISTERS : 0;
                    needed = (needed & ~instruction.writes()) | instruction.reads();
                } else if (code.get(i) instanceof Label label && needed != live[i]) {
                    atLabels.put(label, needed);
                    changed = true;
                }
                live[i] = needed;
            }
        }
    }

    /** What is needed just before the item at a position; the end of the code counts as one. */
    public int before(int position) {
        return live[position];
    }
}

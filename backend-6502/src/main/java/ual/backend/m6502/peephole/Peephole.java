package ual.backend.m6502.peephole;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.backend.m6502.isa.Resource;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;

/** Runs the optimisations on one routine until they gain nothing. */
public final class Peephole {
    private static final int MOST_ROUNDS = 4;
    private static final List<List<Mnemonic>> OPPOSITES = List.of(
            List.of(Mnemonic.INX, Mnemonic.DEX),
            List.of(Mnemonic.DEX, Mnemonic.INX),
            List.of(Mnemonic.INY, Mnemonic.DEY),
            List.of(Mnemonic.DEY, Mnemonic.INY));

    private Peephole() {}

    /** The entrances are the labels that are reached other than by a branch or jump of this code. */
    public static List<Item> optimise(List<Item> original, Set<Label> entrances, boolean favoursSpeed) {
        List<Item> code = Jumps.prune(original, entrances);
        for (int round = 0; round < MOST_ROUNDS; round++) {
            int before = code.size();
            code = Jumps.prune(Jumps.thread(code), entrances);
            code = removeDead(new Redundancy(code, entrances).simplify());
            code = Jumps.prune(Tails.shareJoins(code), entrances);
            if (code.size() == before) {
                break;
            }
        }
        if (!favoursSpeed) {
            code = Jumps.prune(Tails.shareEndings(code), entrances);
        }
        code = Jumps.prune(Islands.bringNear(code), entrances);
        return Jumps.turnLoopTests(code);
    }

    /** The last optimisation: it relies on flags that the others would take for dead. */
    public static List<Item> shortenJumps(List<Item> code, Set<Label> entrances) {
        return new Redundancy(code, entrances).shortenJumps();
    }

    private static List<Item> removeDead(List<Item> code) {
        Liveness liveness = new Liveness(code);
        List<Item> kept = new ArrayList<>();
        for (int i = 0; i < code.size(); i++) {
            int effects = liveness.before(i + 1) & (Resource.REGISTERS | Resource.FLAGS);
            if (!(code.get(i) instanceof Instruction instruction)
                    || instruction.is(Instruction.VOLATILE)
                    || (instruction.writes() & (effects | Resource.OPERAND | Resource.CONTROL)) != 0) {
                keep(code.get(i), effects, kept);
            }
        }
        return kept;
    }

    /** An increment and a decrement of one register undo each other. */
    private static void keep(Item item, int live, List<Item> kept) {
        int last = kept.size() - 1;
        if ((live & Resource.RESULT) == 0
                && item instanceof Instruction second
                && last >= 0
                && kept.get(last) instanceof Instruction first
                && OPPOSITES.contains(List.of(first.mnemonic(), second.mnemonic()))) {
            kept.remove(last);
        } else {
            kept.add(item);
        }
    }
}

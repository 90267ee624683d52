package ual.backend.m6502.peephole;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.ir.Place;

/** Where two runs of instructions end alike and go the same way, one of them jumps into the other. */
final class Tails {
    private static final int JUMP_BYTES = 3;
    private static final int MOST_RIVALS = 16;

    private final List<Item> code;
    private final Map<Integer, Label> added = new HashMap<>();
    private final Map<Integer, Instruction> jumps = new HashMap<>();
    private final boolean[] isDropped;
    private final boolean[] isShared;

    private Tails(List<Item> code) {
        this.code = code;
        isDropped = new boolean[code.size()];
        isShared = new boolean[code.size()];
    }

    /** For a jump and the code that falls into its target, which costs no cycles. */
    static List<Item> shareJoins(List<Item> code) {
        Tails tails = new Tails(code);
        Map<Label, Integer> positions = Jumps.positions(code);
        for (int i = 0; i < code.size(); i++) {
            Instruction jump = Jumps.instructionAt(code, i);
            Integer target = jump == null || !Jumps.isJump(jump) ? null : positions.get(jump.target());
            if (target != null) {
                int theirs = target;
                while (theirs > 0 && code.get(theirs - 1) instanceof Label) {
                    theirs--;
                }
                int length = tails.commonLength(i, theirs);
                if (length > 0) {
                    tails.redirect(i, theirs, length);
                }
            }
        }
        return tails.result();
    }

    /** For runs that end in the same jump or return, which costs a jump. */
    static List<Item> shareEndings(List<Item> code) {
        Tails tails = new Tails(code);
        int[] addresses = Jumps.addresses(code);
        Map<Instruction, List<Integer>> endings = new HashMap<>();
        for (int i = code.size() - 1; i >= 0; i--) {
            Instruction ending = Jumps.instructionAt(code, i);
            if (ending == null || !ending.endsFlow() || ending.is(Instruction.DISPATCHES)) {
                continue;
            }
            List<Integer> rivals = endings.computeIfAbsent(ending.at(Place.NOWHERE), key -> new ArrayList<>());
            int best = -1;
            int longest = -1;
            for (int rival : rivals.subList(Math.max(0, rivals.size() - MOST_RIVALS), rivals.size())) {
                int length = tails.commonLength(i, rival);
                if (length > longest) {
                    best = rival;
                    longest = length;
                }
            }
            // A jump that stays inside the routine may yet become a branch.
            boolean leaves = ending.mnemonic() != Mnemonic.RTS
                    && (ending.target() == null || !ending.target().title().isEmpty());
            if (best >= 0 && addresses[i + 1] - addresses[i - longest] + (leaves ? 1 : 0) > JUMP_BYTES) {
                tails.redirect(i, best, longest);
            } else {
                rivals.add(i);
            }
        }
        return tails.result();
    }

    /** How many instructions before the two positions are the same, and free to be shared. */
    private int commonLength(int mine, int theirs) {
        int length = 0;
        while (mine != theirs) {
            Instruction one = Jumps.instructionAt(code, mine - length - 1);
            Instruction other = Jumps.instructionAt(code, theirs - length - 1);
            if (one == null || other == null || !one.matches(other) || one.endsFlow()) {
                break;
            }
            if (isShared[mine - length - 1] || isDropped[theirs - length - 1]) {
                break;
            }
            length++;
        }
        return length;
    }

    private void redirect(int mine, int theirs, int length) {
        for (int i = 1; i <= length; i++) {
            isDropped[mine - i] = true;
            isShared[theirs - i] = true;
        }
        Label start = added.computeIfAbsent(theirs - length, key -> new Label());
        jumps.put(mine, Instruction.to(Mnemonic.JMP, start).at(((Instruction) code.get(mine)).place()));
    }

    private List<Item> result() {
        List<Item> shared = new ArrayList<>();
        for (int i = 0; i < code.size(); i++) {
            if (added.containsKey(i)) {
                shared.add(added.get(i));
            }
            if (!isDropped[i]) {
                shared.add(jumps.containsKey(i) ? jumps.get(i) : code.get(i));
            }
        }
        return shared;
    }
}

package ual.backend.m6502.peephole;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.backend.m6502.isa.Instruction;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;

/**
 * Moves each short piece of code that is out of its branch's reach to where it is not. Most are the calls that report a
 * fault, at the end of a routine: a long branch to one costs three bytes, and a cycle each time that it is not taken.
 */
final class Islands {
    private static final int LARGEST = 12;
    /** Less than a branch's reach, since other pieces may come between. */
    private static final int REACH = 104;

    private Islands() {}

    static List<Item> bringNear(List<Item> code) {
        Map<Label, Integer> positions = Jumps.positions(code);
        int[] addresses = Jumps.addresses(code);
        Map<Integer, List<Item>> insertions = new HashMap<>();
        List<Item> rest = new ArrayList<>(code);
        boolean[] isMoved = new boolean[code.size()];
        boolean[] isSettled = new boolean[code.size()];
        for (int i = 0; i < code.size(); i++) {
            Instruction branch = Jumps.instructionAt(code, i);
            Integer start = branch == null || !branch.isBranch() ? null : positions.get(branch.target());
            if (branch == null || start == null || isSettled[start]) {
                continue;
            }
            isSettled[start] = true;
            int end = endOfPiece(code, start, addresses);
            if (end < 0 || Jumps.isNear(addresses, i, start)) {
                continue;
            }
            int gap = nearestGap(code, i, addresses);
            List<Item> island = insertions.computeIfAbsent(gap < 0 ? i : gap, key -> new ArrayList<>());
            island.addAll(code.subList(start, end));
            Arrays.fill(isMoved, start, end, true);
            if (gap < 0) {
                Label past = new Label();
                rest.set(i, Instruction.to(branch.mnemonic().opposite(), past).at(branch.place()));
                island.add(past);
            }
        }
        List<Item> moved = new ArrayList<>();
        for (int i = 0; i < code.size(); i++) {
            if (!isMoved[i]) {
                moved.add(rest.get(i));
            }
            moved.addAll(insertions.getOrDefault(i, List.of()));
        }
        return moved;
    }

    /** Just past a short run with no branches that control neither falls into nor out of; -1 if none starts here. */
    private static int endOfPiece(List<Item> code, int start, int[] addresses) {
        Instruction before = Jumps.instructionAt(code, start - 1);
        for (int i = start + 1; before != null && before.endsFlow(); i++) {
            Instruction instruction = Jumps.instructionAt(code, i);
            if (instruction == null || instruction.isBranch() || addresses[i + 1] - addresses[start] > LARGEST) {
                break;
            }
            if (instruction.endsFlow()) {
                return instruction.is(Instruction.FINAL) ? i + 1 : -1;
            }
        }
        return -1;
    }

    /** The position of a jump or return within reach, or -1. */
    private static int nearestGap(List<Item> code, int from, int[] addresses) {
        for (int distance = 1; distance < REACH; distance++) {
            for (int position : new int[] {from + distance, from - distance}) {
                Instruction instruction = Jumps.instructionAt(code, position);
                boolean isGap = instruction != null && instruction.endsFlow() && !instruction.is(Instruction.FINAL);
                if (isGap && Math.abs(addresses[position] - addresses[from]) <= REACH) {
                    return position;
                }
            }
        }
        return -1;
    }
}

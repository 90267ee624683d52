package ual.backend.m6502.peephole;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.backend.m6502.isa.Mode;
import ual.backend.m6502.isa.Resource;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;

/** Optimisations of control flow. Each gives new code. */
final class Jumps {
    /** A little short of a branch's reach, as the sizes are only estimates. */
    private static final int NEAR = 120;

    private static final int MOST_HOPS = 8;

    private Jumps() {}

    static Map<Label, Integer> positions(List<Item> code) {
        Map<Label, Integer> positions = new HashMap<>();
        for (int i = 0; i < code.size(); i++) {
            if (code.get(i) instanceof Label label) {
                positions.put(label, i);
            }
        }
        return positions;
    }

    /** From the start of the code, if all branches are short. */
    static int[] addresses(List<Item> code) {
        int[] addresses = new int[code.size() + 1];
        for (int i = 0; i < code.size(); i++) {
            addresses[i + 1] = addresses[i]
                    + (code.get(i) instanceof Instruction each ? each.mode().size() : 0);
        }
        return addresses;
    }

    static boolean isNear(int[] addresses, int from, int to) {
        return Math.abs(addresses[to] - addresses[from]) <= NEAR;
    }

    /** The position of the first instruction from here on. */
    private static int skipLabels(List<Item> code, int from) {
        int position = from;
        while (position < code.size() && code.get(position) instanceof Label) {
            position++;
        }
        return position;
    }

    static @Nullable Instruction instructionAt(List<Item> code, int position) {
        return position >= 0 && position < code.size() && code.get(position) instanceof Instruction found
                ? found
                : null;
    }

    static boolean isJump(Instruction instruction) {
        return instruction.mnemonic() == Mnemonic.JMP && instruction.mode() == Mode.ABSOLUTE;
    }

    private static boolean isReturn(@Nullable Instruction instruction) {
        return instruction != null && instruction.mnemonic() == Mnemonic.RTS && !instruction.is(Instruction.DISPATCHES);
    }

    /** Sends jumps past other jumps and to returns, and makes a jump of a call before a return. */
    static List<Item> thread(List<Item> code) {
        Map<Label, Integer> positions = positions(code);
        int[] addresses = addresses(code);
        List<Item> threaded = new ArrayList<>(code);
        for (int i = 0; i < code.size(); i++) {
            Instruction instruction = instructionAt(code, i);
            if (instruction != null && instruction.mnemonic() == Mnemonic.JSR) {
                threaded.set(i, tailCall(instruction, instructionAt(code, skipLabels(code, i + 1))));
            }
            for (int hops = 0; hops < MOST_HOPS && instruction != null; hops++) {
                Integer position = positions.get(instruction.target());
                if (position == null) {
                    break;
                }
                Instruction there = instructionAt(code, skipLabels(code, position));
                if (there == null || (!instruction.isBranch() && skipLabels(code, i + 1) > position && position > i)) {
                    break;
                }
                Integer beyond = positions.get(there.target());
                boolean passesOn = isJump(there) || there.mnemonic() == instruction.mnemonic();
                if (!instruction.isBranch() && (isReturn(there) || isJump(there))) {
                    instruction = there.at(instruction.place());
                } else if (instruction.isBranch() && passesOn && beyond != null && isNear(addresses, i, beyond)) {
                    instruction = instruction.reaching(Mode.RELATIVE, there.operand());
                } else {
                    break;
                }
                threaded.set(i, instruction);
            }
        }
        return threaded;
    }

    private static Instruction tailCall(Instruction call, @Nullable Instruction next) {
        if (next == null || !isReturn(next) || call.is(Instruction.NEEDS_RETURN | Instruction.FINAL)) {
            return call;
        }
        int read = (call.reads() | (next.reads() & ~call.writes())) & Resource.REGISTERS;
        return Instruction.of(Mnemonic.JMP, Mode.ABSOLUTE, call.operand())
                .with(read)
                .at(call.place());
    }

    /** Drops labels that nothing names, code that nothing reaches, and jumps to where control goes anyway. */
    static List<Item> prune(List<Item> code, Set<Label> entrances) {
        Set<Label> named = new HashSet<>(entrances);
        for (Item item : code) {
            if (item instanceof Instruction instruction && instruction.operand().symbol() instanceof Label label) {
                named.add(label);
            }
        }
        List<Item> pruned = new ArrayList<>();
        boolean isReached = true;
        for (Item item : code) {
            if (item instanceof Label label && named.contains(label)) {
                isReached = true;
                shortenBefore(label, pruned);
                pruned.add(label);
            } else if (item instanceof Instruction instruction && isReached) {
                pruned.add(instruction);
                isReached = !instruction.endsFlow();
            }
        }
        return pruned;
    }

    private static void shortenBefore(Label label, List<Item> code) {
        int last = code.size() - 1;
        while (last >= 0 && code.get(last) instanceof Label) {
            last--;
        }
        Instruction jump = instructionAt(code, last);
        Instruction branch = instructionAt(code, last - 1);
        if (jump != null && label.equals(jump.target())) {
            code.remove(last);
            shortenBefore(label, code);
        } else if (jump != null
                && isJump(jump)
                && jump.traits() == 0
                && jump.operand().symbol() instanceof Label far
                && far.title().isEmpty()
                && branch != null
                && branch.isBranch()
                && label.equals(branch.target())) {
            code.remove(last);
            code.set(last - 1, Instruction.to(branch.mnemonic().opposite(), far).at(branch.place()));
        }
    }

    /** Of a branch out of a loop and a jump back, the one that runs each time round should be the only one. */
    static List<Item> turnLoopTests(List<Item> code) {
        Map<Label, Integer> positions = positions(code);
        int[] addresses = addresses(code);
        List<Item> turned = new ArrayList<>(code);
        for (int i = 0; i < code.size(); i++) {
            Instruction branch = instructionAt(code, i);
            Instruction jump = instructionAt(code, i + 1);
            if (branch != null && branch.isBranch() && jump != null && isJump(jump)) {
                Label out = branch.target();
                Label back = jump.target();
                int top = positions.getOrDefault(back, i);
                if (out != null
                        && back != null
                        && top < i
                        && positions.getOrDefault(out, 0) > i
                        && isNear(addresses, i, top)) {
                    turned.set(
                            i,
                            Instruction.to(branch.mnemonic().opposite(), back).at(branch.place()));
                    turned.set(i + 1, Instruction.to(Mnemonic.JMP, out).at(jump.place()));
                }
            }
        }
        return turned;
    }
}

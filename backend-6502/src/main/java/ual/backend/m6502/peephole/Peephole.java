package ual.backend.m6502.peephole;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.backend.m6502.isa.Mode;
import ual.backend.m6502.isa.Resource;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.flow.Islands;
import ual.codegen.flow.Jumps;
import ual.codegen.flow.Line;
import ual.codegen.flow.Tails;
import ual.ir.Goal;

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
        Flow flow = Flow.of(original, entrances, Mode.ABSOLUTE.size());
        List<Line> lines = Jumps.tidy(Flow.lines(original), flow);
        for (int round = 0; round < MOST_ROUNDS; round++) {
            int before = lines.size();
            List<Item> code = Flow.items(Jumps.tidy(makeTailCalls(lines), flow));
            lines = Flow.lines(removeDead(new Redundancy(code, entrances).simplify()));
            lines = Tails.merge(Jumps.tidy(lines, flow), flow, Goal.SPEED);
            if (lines.size() == before) {
                break;
            }
        }
        // Most jumps will become branches, which is what counts for size.
        flow = favoursSpeed ? flow : new Flow(flow.entrances(), Mode.RELATIVE.size());
        Goal goal = favoursSpeed ? Goal.SPEED : Goal.SIZE;
        return Flow.items(Islands.place(Tails.merge(lines, flow, goal), flow, goal));
    }

    /** Makes a jump of a call before a return. */
    private static List<Line> makeTailCalls(List<Line> lines) {
        List<Line> out = new ArrayList<>(lines);
        Instruction next = null;
        for (int i = lines.size() - 1; i >= 0; i--) {
            if (lines.get(i).item() instanceof Instruction call) {
                if (call.mnemonic() == Mnemonic.JSR
                        && !call.is(Instruction.NEEDS_RETURN | Instruction.FINAL)
                        && next != null
                        && next.mnemonic() == Mnemonic.RTS
                        && !next.is(Instruction.DISPATCHES)) {
                    int read = (call.reads() | (next.reads() & ~call.writes())) & Resource.REGISTERS;
                    out.set(
                            i,
                            lines.get(i)
                                    .with(Instruction.of(Mnemonic.JMP, Mode.ABSOLUTE, call.operand())
                                            .with(read)));
                }
                next = call;
            }
        }
        return out;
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

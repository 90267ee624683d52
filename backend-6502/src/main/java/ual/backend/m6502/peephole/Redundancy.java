package ual.backend.m6502.peephole;

import java.util.ArrayList;
import java.util.HashMap;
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
import ual.codegen.flow.Survey;

/** Removes or shortens the instructions that do what has been done already, by a forward data flow. */
final class Redundancy {
    private static final List<Mnemonic> BRANCHES =
            List.of(Mnemonic.BCC, Mnemonic.BCS, Mnemonic.BNE, Mnemonic.BEQ, Mnemonic.BPL, Mnemonic.BMI);

    private final List<Item> code;
    private final Set<Label> entrances;
    private final Liveness liveness;
    private final Survey survey;
    private final Map<Label, Knowledge> atLabels = new HashMap<>();
    private boolean lostSomething;

    /** Nothing is known at the entrances. */
    Redundancy(List<Item> code, Set<Label> entrances) {
        this.code = code;
        this.entrances = entrances;
        liveness = new Liveness(code);
        survey = new Survey(Flow.lines(code), new Flow(entrances, Mode.ABSOLUTE.size()));
        do {
            lostSomething = false;
            Knowledge known = new Knowledge();
            for (int i = 0; i < code.size(); i++) {
                known = advance(known, code.get(i), i);
            }
        } while (lostSomething);
    }

    /** Null stands for code that nothing is yet known to reach. */
    private @Nullable Knowledge advance(@Nullable Knowledge known, Item item, int position) {
        if (item instanceof Label label) {
            if (known != null && !entrances.contains(label)) {
                arrive(label, known, position);
            }
            return enter(label);
        }
        if (known == null) {
            return null;
        }
        Instruction instruction = (Instruction) item;
        Label target = instruction.target();
        if (target != null && survey.positionOf(target) >= 0) {
            Knowledge taken = known.copy();
            taken.assume(instruction.mnemonic());
            arrive(target, taken, position);
        }
        return follow(known, instruction);
    }

    private void arrive(Label label, Knowledge known, int from) {
        int position = survey.positionOf(label);
        known.forgetComparison();
        if (!isLive(position, Resource.RESULT)) {
            // What set these flags may be removed for that very reason.
            known.forgetResult();
        }
        Knowledge before = atLabels.putIfAbsent(label, known);
        lostSomething |= (before == null || before.meet(known)) && position < from;
    }

    private boolean isLive(int position, int resources) {
        return (liveness.before(position) & resources) != 0;
    }

    List<Item> simplify() {
        List<Item> simpler = new ArrayList<>();
        Knowledge known = new Knowledge();
        for (int i = 0; i < code.size(); i++) {
            Item item = code.get(i);
            if (item instanceof Instruction instruction && known != null) {
                Instruction adjusted = withOtherCarry(known, i);
                i += adjusted == null ? 0 : 1;
                item = adjusted == null ? simplify(instruction, known, i) : adjusted;
            }
            if (item != null) {
                simpler.add(item);
                known = item instanceof Label label ? enter(label) : follow(known, (Instruction) item);
            }
        }
        return simpler;
    }

    private @Nullable Knowledge enter(Label label) {
        Knowledge there = entrances.contains(label) ? new Knowledge() : atLabels.get(label);
        return there == null ? null : there.copy();
    }

    private static @Nullable Knowledge follow(@Nullable Knowledge known, Instruction instruction) {
        if (known == null || instruction.endsFlow()) {
            return null;
        }
        if (instruction.isBranch()) {
            known.assume(instruction.mnemonic().opposite());
        } else {
            known.run(instruction);
        }
        return known;
    }

    /** With the carry set, {@code clc; adc #n} is {@code adc #n-1}; likewise for subtracting. */
    private @Nullable Instruction withOtherCarry(Knowledge known, int position) {
        Mnemonic first = ((Instruction) code.get(position)).mnemonic();
        boolean adds = first == Mnemonic.CLC && known.carry() == 1;
        boolean subtracts = first == Mnemonic.SEC && known.carry() == 0;
        if ((adds || subtracts)
                && position + 1 < code.size()
                && code.get(position + 1) instanceof Instruction next
                && next.mnemonic() == (adds ? Mnemonic.ADC : Mnemonic.SBC)
                && next.literal() > 0
                && !isLive(position + 2, Resource.OVERFLOW)) {
            return next.reaching(next.mode(), next.operand().plus(-1));
        }
        return null;
    }

    private @Nullable Instruction simplify(Instruction instruction, Knowledge known, int position) {
        Mnemonic mnemonic = instruction.mnemonic();
        int written = instruction.writes() & Resource.REGISTERS;
        boolean areFlagsRight = !isLive(position + 1, Resource.RESULT) || known.isTested(written);
        boolean isRedundant =
                switch (mnemonic) {
                    case LDA, LDX, LDY -> areFlagsRight && (known.holdersOf(instruction) & written) != 0;
                    case STA -> (known.holdersOf(instruction) & Resource.A) != 0;
                    case STX -> (known.holdersOf(instruction) & Resource.X) != 0;
                    case STY -> (known.holdersOf(instruction) & Resource.Y) != 0;
                    case TAX, TXA -> areFlagsRight && known.equalsA(Resource.X);
                    case TAY, TYA -> areFlagsRight && known.equalsA(Resource.Y);
                    case CLC, SEC -> known.carry() == (mnemonic == Mnemonic.SEC ? 1 : 0);
                    case CMP, CPX, CPY ->
                        instruction.literal() == 0
                                && known.isTested(instruction.reads())
                                && !isLive(position + 1, Resource.CARRY);
                    default -> instruction.isBranch() && known.outcome(mnemonic) == 0;
                };
        if (isRedundant) {
            return null;
        }
        Label target = instruction.target();
        if (target != null && instruction.isBranch() && known.outcome(mnemonic) == 1) {
            return Instruction.to(Mnemonic.JMP, target).at(instruction.place());
        }
        boolean loads = mnemonic == Mnemonic.LDA || mnemonic == Mnemonic.LDX || mnemonic == Mnemonic.LDY;
        Mnemonic shorter = loads ? shorterLoad(instruction, written, known) : null;
        return shorter == null ? instruction : Instruction.of(shorter).at(instruction.place());
    }

    private static @Nullable Mnemonic shorterLoad(Instruction load, int register, Knowledge known) {
        int holders = known.holdersOf(load);
        if (register == Resource.A) {
            return (holders & Resource.X) != 0 ? Mnemonic.TXA : (holders & Resource.Y) != 0 ? Mnemonic.TYA : null;
        }
        boolean isX = register == Resource.X;
        if ((holders & Resource.A) != 0) {
            return isX ? Mnemonic.TAX : Mnemonic.TAY;
        }
        int old = known.valueOf(register);
        int step = load.literal() < 0 || old == Knowledge.UNKNOWN ? 0 : (byte) (load.literal() - old);
        if (step == 1) {
            return isX ? Mnemonic.INX : Mnemonic.INY;
        }
        return step == -1 ? (isX ? Mnemonic.DEX : Mnemonic.DEY) : null;
    }

    /** Makes a branch of each near jump at which some flag is known. No flag may be optimised away afterwards. */
    List<Item> shortenJumps() {
        List<Item> shorter = new ArrayList<>(code);

        Knowledge known = new Knowledge();
        for (int i = 0; i < code.size(); i++) {
            if (code.get(i) instanceof Instruction instruction) {
                Label target = instruction.target();
                if (known != null
                        && target != null
                        && !instruction.isBranch()
                        && survey.reaches(i, target, Flow.REACH)) {
                    for (Mnemonic branch : BRANCHES) {
                        if (known.outcome(branch) == 1) {
                            shorter.set(
                                    i,
                                    Instruction.to(branch, target)
                                            .with(Instruction.FINAL)
                                            .at(instruction.place()));
                        }
                    }
                }
                known = follow(known, instruction);
            } else {
                known = enter((Label) code.get(i));
            }
        }
        return shorter;
    }
}

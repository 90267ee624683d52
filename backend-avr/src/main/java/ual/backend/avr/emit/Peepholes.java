package ual.backend.avr.emit;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.backend.avr.isa.Branch;
import ual.backend.avr.isa.Jump;
import ual.backend.avr.isa.Literal;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Plain;
import ual.backend.avr.isa.Registers;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.codegen.flow.Control;
import ual.codegen.flow.Islands;
import ual.codegen.flow.Jumps;
import ual.codegen.flow.Line;
import ual.codegen.flow.Survey;
import ual.codegen.flow.Tails;
import ual.codegen.machine.RegisterSet;
import ual.ir.Goal;

/**
 * Improves a routine's instructions. Every rule may rely on this: no flag is read after a label, a branch or a call
 * before it has been set again. Skips are made last, so no other rule has to mind them.
 */
final class Peepholes {
    /** How far a rule looks along a run of instructions. */
    private static final int WINDOW = 8;

    private static final Control CONTROL = AvrControl.INSTANCE;

    private final List<Line> lines;

    private Peepholes(List<Line> lines) {
        this.lines = lines;
    }

    /** Calls of the recursive functions stay calls, as recursion without end must overflow the stack. */
    static List<Line> improve(List<Line> routine, Set<Symbol> recursive, Goal goal, Checks checks) {
        List<Line> lines =
                makeTailCalls(checks.samePaths("tidying", routine, code -> Jumps.tidy(code, CONTROL)), recursive);
        lines = checks.sameEffects(
                "peepholes", lines, code -> new Peepholes(KnownValues.dropRedundantLoads(code)).fuse());
        if (goal != Goal.PLAIN) {
            lines = checks.samePaths(
                    "arranging",
                    lines,
                    code -> Islands.place(
                            Latches.rotate(Tails.merge(Jumps.tidy(code, CONTROL), CONTROL, goal)), CONTROL, goal));
        }
        return checks.sameEffects("skips", lines, Peepholes::makeSkips);
    }

    /** Turns a branch over one instruction into a skip, where the test has one. */
    private static List<Line> makeSkips(List<Line> lines) {
        Survey survey = new Survey(lines, CONTROL);
        List<Line> out = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            Line line = lines.get(i);
            if (line.item() instanceof Branch branch
                    && i + 2 < lines.size()
                    && (lines.get(i + 1).item() instanceof Plain
                            || lines.get(i + 1).item() instanceof Jump)
                    && survey.standsAt(branch.target(), i + 2)) {
                int last = out.size() - 1;
                if (branch.testsBit()) {
                    line = line.with(Plain.of(branch.test(), branch.register(), Literal.of(branch.bit())));
                } else if (branch.test() == Opcode.BREQ
                        && last >= 0
                        && out.get(last).item() instanceof Plain compare
                        && compare.opcode() == Opcode.CP) {
                    line = out.remove(last).with(Plain.of(Opcode.CPSE, compare.d(), compare.r()));
                }
            }
            out.add(line);
        }
        return out;
    }

    /** Turns a call right before a return into a jump, unless it is to one of the symbols. */
    private static List<Line> makeTailCalls(List<Line> lines, Set<Symbol> exempt) {
        List<Line> out = new ArrayList<>(lines);
        boolean returns = false;
        for (int i = lines.size() - 1; i >= 0; i--) {
            Item item = lines.get(i).item();
            if (returns && item instanceof Jump jump && jump.isCall() && !exempt.contains(jump.target())) {
                out.set(i, lines.get(i).with(Jump.to(jump.target())));
            }
            returns = item instanceof Label ? returns : CONTROL.kindOf(item) == Control.Kind.EXIT;
        }
        return out;
    }

    private List<Line> fuse() {
        List<Line> out = new ArrayList<>();
        BitSet absorbed = new BitSet();
        for (int i = 0; i < lines.size(); i++) {
            Line line = lines.get(i);
            if (absorbed.get(i)) {
                continue;
            }
            if (line.item() instanceof Plain first) {
                absorbZeroTest(i, absorbed);
                Plain fused = first.opcode() == Opcode.MOV ? wordMove(i, absorbed) : wordStep(i, absorbed);
                line = fused == null ? line : line.with(fused);
            }
            out.add(line);
        }
        return out;
    }

    private @Nullable Plain plainAt(int index) {
        return index < lines.size() && lines.get(index).item() instanceof Plain plain ? plain : null;
    }

    /** Fuses two moves into a {@code movw}, if the moves between them touch neither half. */
    private @Nullable Plain wordMove(int index, BitSet absorbed) {
        Plain first = (Plain) lines.get(index).item();
        Plain other = Plain.of(Opcode.MOV, first.d() ^ 1, first.r() ^ 1);
        for (int i = index + 1; i < index + WINDOW && first.d() % 2 == first.r() % 2; i++) {
            Plain next = plainAt(i);
            if (other.equals(next) && !absorbed.get(i)) {
                absorbed.set(i);
                return Plain.of(Opcode.MOVW, first.d() & ~1, first.r() & ~1);
            }
            if (next == null
                    || next.opcode() != Opcode.MOV
                    || next.d() == other.d()
                    || next.d() == other.r()
                    || next.r() == other.d()) {
                break;
            }
        }
        return null;
    }

    /** Fuses the subtraction of a small constant from a pair into {@code sbiw} or {@code adiw}. */
    private @Nullable Plain wordStep(int index, BitSet absorbed) {
        Plain low = (Plain) lines.get(index).item();
        Plain high = plainAt(index + 1);
        if (high == null || !Registers.WORDS.contains(low.d()) || high.d() != low.d() + 1 || absorbed.get(index + 1)) {
            return null;
        }
        boolean isZeroTest = isZeroTest(low, Opcode.CP) && isZeroTest(high, Opcode.CPC);
        boolean subtracts = low.opcode() == Opcode.SUBI && low.k().value().isNumber();
        int amount = low.k().value().offset();
        Plain fused = null;
        if (isZeroTest || (subtracts && amount < 64 && high.equals(Plain.of(Opcode.SBC, high.d(), Registers.ZERO)))) {
            fused = Plain.of(Opcode.SBIW, low.d(), Literal.of(amount));
        } else if (subtracts
                && amount > 256 - 64
                && high.equals(Plain.of(Opcode.SBCI, high.d(), Literal.of(0xFF)))
                && !isCarryRead(index + 2)) {
            fused = Plain.of(Opcode.ADIW, low.d(), Literal.of(256 - amount));
        }
        absorbed.set(index + 1, fused != null);
        return fused;
    }

    private boolean isCarryRead(int from) {
        for (int i = from; ; i++) {
            Plain next = plainAt(i);
            if (next == null || next.opcode().writesFlags()) {
                return next != null && next.opcode().readsFlags();
            }
        }
    }

    /** Drops a test for zero of what the instructions from the index on have just computed. */
    private void absorbZeroTest(int index, BitSet absorbed) {
        Plain first = (Plain) lines.get(index).item();
        Opcode.Effect effect = first.opcode().effect();
        if ((effect != Opcode.Effect.COMPUTES && effect != Opcode.Effect.KEEPS_CARRY)
                || first.opcode().registers().equals(Registers.WORDS)) {
            return;
        }
        RegisterSet computed = RegisterSet.of(first.d());
        int next = index + 1;
        // Only a subtraction with carry keeps the zero flag of the bytes below.
        for (Plain more;
                (more = plainAt(next)) != null
                        && (more.opcode() == Opcode.SBC || more.opcode() == Opcode.SBCI)
                        && !computed.contains(more.d());
                next++) {
            computed = computed.with(more.d());
        }
        for (Plain more; (more = plainAt(next)) != null && !more.opcode().writesFlags(); next++) {
            if (next > index + WINDOW
                    || !more.writes().intersect(computed).isEmpty()
                    || more.opcode().effect() == Opcode.Effect.CONTROLS) {
                return;
            }
        }
        int test = next;
        RegisterSet tested = RegisterSet.NONE;
        for (Plain more;
                (more = plainAt(next)) != null && isZeroTest(more, next == test ? Opcode.CP : Opcode.CPC);
                next++) {
            tested = tested.with(more.d());
        }
        if (tested.equals(computed)
                && next < lines.size()
                && lines.get(next).item() instanceof Branch branch
                && (branch.test() == Opcode.BREQ || branch.test() == Opcode.BRNE)) {
            absorbed.set(test, next);
        }
    }

    private static boolean isZeroTest(Plain plain, Opcode opcode) {
        return plain.opcode() == opcode && plain.r() == Registers.ZERO;
    }
}

package ual.backend.m6502.peephole;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import ual.backend.m6502.bytes.Step.Kind;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.backend.m6502.isa.Mode;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.codegen.flow.Control;
import ual.codegen.flow.Line;
import ual.ir.Place;

/** The 6502's jumps and branches. One that leaves the routine is an exit, since it says which registers it hands over. */
record Flow(Set<Label> entrances, int jumpSize) implements Control {
    /** A little short of a branch's reach, as the sizes are only estimates. */
    static final int REACH = 120;

    /** Also keeps the labels of instructions that the code changes. */
    static Flow of(List<Item> code, Set<Label> entrances, int jumpSize) {
        Set<Label> kept = new HashSet<>(entrances);
        for (Item item : code) {
            if (item instanceof Instruction each
                    && each.target() == null
                    && each.operand().symbol() instanceof Label label) {
                kept.add(label);
            }
        }
        return new Flow(kept, jumpSize);
    }

    /** Takes the places out of the instructions, so that those which do the same are equal. */
    static List<Line> lines(List<Item> code) {
        return code.stream()
                .map(item -> item instanceof Instruction each
                        ? new Line(each.at(Place.NOWHERE), each.place())
                        : new Line(item, Place.NOWHERE))
                .toList();
    }

    static List<Item> items(List<Line> lines) {
        return lines.stream()
                .map(line -> line.item() instanceof Instruction each ? each.at(line.place()) : line.item())
                .toList();
    }

    @Override
    public Kind kindOf(Item item) {
        if (!(item instanceof Instruction instruction) || !(instruction.endsFlow() || instruction.isBranch())) {
            return Kind.ON;
        } else if (instruction.isBranch() || instruction.is(Instruction.DISPATCHES)) {
            return instruction.isBranch() ? Kind.BRANCH : Kind.TABLE;
        }
        Label target = instruction.target();
        return target != null && target.title().isEmpty() && instruction.traits() == 0 ? Kind.JUMP : Kind.EXIT;
    }

    @Override
    public boolean stops(Item item) {
        return kindOf(item) == Kind.EXIT && ((Instruction) item).is(Instruction.FINAL);
    }

    @Override
    public List<Symbol> targetsOf(Item item) {
        Label target = kindOf(item) == Kind.BRANCH || kindOf(item) == Kind.JUMP ? ((Instruction) item).target() : null;
        return target == null ? List.of() : List.of(target);
    }

    @Override
    public Item redirect(Item item, UnaryOperator<Symbol> change) {
        Instruction instruction = (Instruction) item;
        return instruction.reaching(
                instruction.mode(), Expression.of(change.apply(targetsOf(item).get(0))));
    }

    @Override
    public Item opposite(Item branch, Symbol target) {
        return Instruction.of(((Instruction) branch).mnemonic().opposite(), Mode.RELATIVE, Expression.of(target));
    }

    @Override
    public Item jump(Symbol target) {
        return Instruction.of(Mnemonic.JMP, Mode.ABSOLUTE, Expression.of(target));
    }

    @Override
    public int sizeOf(Item item) {
        return kindOf(item) == Kind.JUMP
                ? jumpSize
                : ((Instruction) item).mode().size();
    }

    @Override
    public int reachOf(Item branch) {
        return REACH;
    }
}

package ual.backend.m6502;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.backend.m6502.isa.Mode;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.flow.Line;
import ual.codegen.flow.Outlining;
import ual.ir.Place;

/**
 * What may move into a subroutine: not what uses the stack or a device.
 *
 * @param standIns the labels whose calls the linking replaces
 */
record Subroutines(Set<Label> standIns) implements Outlining.Calls {
    private static final Set<Mnemonic> FIXED = EnumSet.of(
            Mnemonic.JSR,
            Mnemonic.JMP,
            Mnemonic.RTS,
            Mnemonic.RTI,
            Mnemonic.PHA,
            Mnemonic.PLA,
            Mnemonic.PHP,
            Mnemonic.PLP,
            Mnemonic.TSX,
            Mnemonic.TXS,
            Mnemonic.SEI,
            Mnemonic.CLI);

    @Override
    public int movableSize(Item item) {
        return item instanceof Instruction instruction
                        && !instruction.isBranch()
                        && !FIXED.contains(instruction.mnemonic())
                        && !instruction.is(Instruction.VOLATILE)
                ? instruction.mode().size()
                : 0;
    }

    @Override
    public @Nullable Item asJump(Item item) {
        return item instanceof Instruction call
                        && call.mnemonic() == Mnemonic.JSR
                        && !call.is(Instruction.NEEDS_RETURN | Instruction.FINAL)
                        && call.operand().symbol() instanceof Label callee
                        && !standIns.contains(callee)
                ? Instruction.to(Mnemonic.JMP, callee)
                : null;
    }

    @Override
    public boolean skips(Item item) {
        return false;
    }

    @Override
    public Item call(Label target) {
        return Instruction.to(Mnemonic.JSR, target);
    }

    @Override
    public Item giveBack() {
        return Instruction.of(Mnemonic.RTS);
    }

    @Override
    public int callSize() {
        return Mode.ABSOLUTE.size();
    }

    @Override
    public int returnSize() {
        return Mode.IMPLIED.size();
    }

    /** Leaves handlers as they are, for their timing. Gives the subroutines, which all lie together. */
    List<Item> outline(List<Linking.Code> code) {
        List<Integer> movable = IntStream.range(0, code.size())
                .filter(i -> !code.get(i).routine().routine().isInterrupting())
                .boxed()
                .toList();
        List<Outlining.Outlined> outlined = Outlining.run(
                movable.stream()
                        .map(i -> code.get(i).items().stream()
                                .map(Subroutines::bare)
                                .toList())
                        .toList(),
                this);
        List<Item> shared = new ArrayList<>();
        for (int i = 0; i < movable.size(); i++) {
            code.set(
                    movable.get(i),
                    new Linking.Code(
                            code.get(movable.get(i)).routine(),
                            placed(outlined.get(i).routine())));
            shared.addAll(placed(outlined.get(i).subroutines()));
        }
        return shared;
    }

    /** Without what only the optimiser needed, so that more are equal. */
    private static Line bare(Item item) {
        return item instanceof Instruction each
                ? new Line(
                        new Instruction(
                                each.mnemonic(),
                                each.mode(),
                                each.operand(),
                                each.traits() & ~Instruction.IN_RANGE,
                                Place.NOWHERE),
                        each.place())
                : new Line(item, Place.NOWHERE);
    }

    private static List<Item> placed(List<Line> lines) {
        return lines.stream()
                .map(line -> line.item() instanceof Instruction each ? each.at(line.place()) : line.item())
                .toList();
    }
}

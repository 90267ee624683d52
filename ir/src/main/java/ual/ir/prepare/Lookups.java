package ual.ir.prepare;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import ual.ir.Access;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Data;
import ual.ir.Edge;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.Value;

/** Reads a table in ROM in place of a jump table whose targets only choose a constant. */
final class Lookups {
    private Lookups() {}

    /** Ends the builder's block if it can, and tells whether it did. The slot is an index of the targets. */
    static boolean build(Program program, Ranges ranges, Builder builder, Operand slot, List<Block> targets) {
        List<Edge> exits = new ArrayList<>();
        for (Block target : targets) {
            if (target.instructions().size() != 1 || target.terminator().op() != Op.JUMP) {
                return false;
            }
            exits.add(target.edges().get(0));
        }
        Edge model = exits.get(0);
        int position = onlyDifference(exits);
        if (position < 0) {
            return false;
        }
        Range range = Range.NONE;
        for (Edge exit : exits) {
            range = range.union(ranges.of(exit.arguments().get(position)));
        }
        Type type = Type.holding(range);
        byte[] bytes = new byte[exits.size() * type.bytes()];
        for (int i = 0; i < bytes.length; i++) {
            int number = ((Constant.Int) exits.get(i / type.bytes()).arguments().get(position)).value();
            bytes[i] = (byte) (number >> (8 * (i % type.bytes())));
        }
        Data table =
                program.addData(builder.function().name() + ".cases", Data.Section.ROM, bytes.length, type.bytes());
        table.setContents(bytes);
        Value distance = builder.integer(Op.SHL, slot, Constant.of(type.bytes() / 2));
        distance.setRange(new Range(0, bytes.length - type.bytes()));
        Instruction scaling = Objects.requireNonNull(distance.definition());
        ranges.note(scaling, slot, new Range(0, exits.size() - 1));
        if (type.bytes() == 1) {
            scaling.become(Op.COPY, slot);
        }
        Value chosen = builder.value(
                Type.I32,
                Op.LOAD,
                new Access(type, 0, Access.Space.ROM, table.name(), range),
                table.address(),
                distance);
        chosen.setRange(range);
        List<Operand> arguments = new ArrayList<>(model.arguments());
        arguments.set(position, chosen);
        builder.jump(model.target(), arguments);
        return true;
    }

    /** The one argument in which edges to one block differ, if it is always a constant; else -1. */
    private static int onlyDifference(List<Edge> exits) {
        Edge model = exits.get(0);
        int position = -1;
        for (Edge exit : exits) {
            if (!exit.target().equals(model.target())) {
                return -1;
            }
            for (int i = 0; i < exit.arguments().size(); i++) {
                Operand argument = exit.arguments().get(i);
                if (argument.equals(model.arguments().get(i))) {
                    continue;
                }
                if ((position >= 0 && position != i)
                        || !(argument instanceof Constant.Int)
                        || !(model.arguments().get(i) instanceof Constant.Int)) {
                    return -1;
                }
                position = i;
            }
        }
        return position;
    }
}

package ual.ir.prepare;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Level;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Range;
import ual.ir.Substitution;
import ual.ir.Value;
import ual.ir.infer.Facts;

/** The range of each value, kept in the value, and the narrower ones that hold where it is used. */
public final class Ranges {
    private record Use(Instruction instruction, Operand operand) {}

    private final Machine machine;
    private final Map<Use, Range> atUses = new HashMap<>();
    private final Map<Global, Range> globals = new HashMap<>();

    private Ranges(Machine machine) {
        this.machine = machine;
    }

    /** Takes the program to {@link Level#RANGED}. Values that have only one become constants, and assumptions go. */
    public static Ranges record(Program program, Facts facts, Machine machine) {
        Ranges ranges = new Ranges(machine);
        program.globals()
                .forEach(global ->
                        ranges.globals.put(global, inhabited(facts.of(global).range())));
        for (Function function : program.functions()) {
            Substitution constants = new Substitution();
            for (Block block : function.blocks()) {
                define(block.parameters(), facts, constants);
                for (Instruction instruction : block.instructions()) {
                    define(instruction.results(), facts, constants);
                    for (int i = 0; i < instruction.operands().size(); i++) {
                        if (instruction.operand(i) instanceof Value value) {
                            Range here = facts.at(instruction, i).range();
                            if (!here.contains(facts.range(value))) {
                                ranges.note(instruction, value, here);
                            }
                        }
                    }
                }
            }
            constants.applyTo(function);
            function.blocks().forEach(block -> block.instructions().removeIf(each -> each.op() == Op.ASSUME));
        }
        program.setLevel(Level.RANGED);
        return ranges;
    }

    private static void define(List<Value> values, Facts facts, Substitution constants) {
        for (Value value : values) {
            value.setRange(inhabited(facts.range(value)));
            if (value.range().isConstant()) {
                constants.replace(value, Constant.of(value.range().min()));
            }
        }
    }

    /** What never happens may as well give 0. */
    private static Range inhabited(Range range) {
        return range.isEmpty() ? Range.of(0) : range;
    }

    Range of(Operand operand) {
        if (operand instanceof Value value) {
            return value.range();
        }
        if (operand instanceof Constant.Address address) {
            return address.range(machine);
        }
        return Range.of(((Constant.Int) operand).value());
    }

    Range of(Global global) {
        return globals.getOrDefault(global, Range.ALL);
    }

    Range at(Instruction instruction, int position) {
        return at(instruction, instruction.operand(position));
    }

    Range at(Instruction instruction, Operand operand) {
        Range here = operand instanceof Value ? atUses.get(new Use(instruction, operand)) : null;
        return here == null || here.intersect(of(operand)).isEmpty() ? of(operand) : here.intersect(of(operand));
    }

    /** Records that an operand lies in a range whenever the instruction runs. */
    void note(Instruction instruction, Operand operand, Range range) {
        if (operand instanceof Value && !range.isEmpty()) {
            atUses.merge(new Use(instruction, operand), range, Range::intersect);
        }
    }
}

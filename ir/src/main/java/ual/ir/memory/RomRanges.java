package ual.ir.memory;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.ir.Access;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Data;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.Value;

/**
 * Bounds each load of a byte of ROM by the contents of the data that its pointer can come from. A program that only
 * prints plain text then keeps no code for other characters.
 */
public final class RomRanges {
    /** How many operands are followed back from one load. */
    private static final int MOST_VISITS = 400;

    private final Map<Value, List<Operand>> arguments = new HashMap<>();
    private final Map<Data, Range> contents = new HashMap<>();

    private RomRanges() {}

    /** At {@link ual.ir.Level#MEMORY}. */
    public static void run(Program program) {
        RomRanges pass = new RomRanges();
        List<Instruction> loads = new ArrayList<>();
        for (Function function : program.functions()) {
            for (Block block : function.blocks()) {
                block.instructions().forEach(instruction -> pass.survey(instruction, loads));
            }
        }
        for (Instruction load : loads) {
            Access old = (Access) load.attribute();
            Range range = pass.reachedBy(load.operand(0)).intersect(old.range());
            if (!range.isEmpty()) {
                load.setAttribute(new Access(old.type(), old.offset(), old.space(), old.region(), range));
            }
        }
    }

    private void survey(Instruction instruction, List<Instruction> loads) {
        Function callee = instruction.callee();
        if (callee != null) {
            pass(instruction.arguments(), callee.parameters());
        }
        for (Edge edge : instruction.edges()) {
            pass(edge.arguments(), edge.target().parameters());
        }
        if (instruction.op() == Op.LOAD
                && instruction.attribute() instanceof Access access
                && access.space() == Access.Space.ROM
                && access.type() == Type.U8
                && instruction.operand(1) instanceof Constant.Int) {
            loads.add(instruction);
        }
    }

    private void pass(List<Operand> given, List<Value> parameters) {
        for (int i = 0; i < given.size(); i++) {
            arguments
                    .computeIfAbsent(parameters.get(i), key -> new ArrayList<>())
                    .add(given.get(i));
        }
    }

    /** Anything, unless the pointer is always an address plus constants. */
    private Range reachedBy(Operand pointer) {
        Range range = Range.NONE;
        Set<Operand> seen = new HashSet<>();
        Deque<Operand> work = new ArrayDeque<>(List.of(pointer));
        while (!work.isEmpty()) {
            Operand operand = work.pop();
            if (!seen.add(operand)) {
                continue;
            }
            if (operand instanceof Constant.Address address
                    && address.data().references().isEmpty()) {
                range = range.union(contents.computeIfAbsent(address.data(), RomRanges::rangeOf));
            } else if (!(operand instanceof Value value) || seen.size() > MOST_VISITS || !addOrigins(value, work)) {
                return Range.ALL;
            }
        }
        return range;
    }

    private boolean addOrigins(Value value, Deque<Operand> work) {
        Instruction definition = value.definition();
        if (definition == null) {
            work.addAll(arguments.getOrDefault(value, List.of()));
            return arguments.containsKey(value);
        }
        if (definition.op() == Op.ADD && definition.operand(1) instanceof Constant.Int) {
            work.push(definition.operand(0));
            return true;
        }
        return false;
    }

    private static Range rangeOf(Data data) {
        Range range = data.section() == Data.Section.ROM ? Range.NONE : Range.ALL;
        for (byte each : data.contents()) {
            range = range.union(Range.of(each & 0xFF));
        }
        return range;
    }
}

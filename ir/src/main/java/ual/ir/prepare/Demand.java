package ual.ir.prepare;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import ual.ir.Access;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.Value;

/**
 * Finds how many low bytes of each value must be right.
 *
 * <p>A value keeps as many bytes as its hungriest use needs, or as hold its whole range if that is fewer. Each kept byte is
 * computed truly, which decides what the operation needs of its own operands: an addition as many, a right shift more, a
 * division all. Needs only grow, so a worklist finds the least that suffice, through calls and globals too.
 */
final class Demand {
    private static final int ALL = 4;

    private final Ranges ranges;
    private final Machine machine;
    private final Map<Value, Integer> needs = new HashMap<>();
    private final Map<Value, List<Operand>> sources = new HashMap<>();
    private final Map<Function, List<Value>> results = new HashMap<>();
    private final Map<Global, Value> globals = new HashMap<>();
    private final Set<Value> inMemory = new HashSet<>();
    private final Deque<Value> work = new ArrayDeque<>();

    Demand(Program program, Ranges ranges, Machine machine) {
        this.ranges = ranges;
        this.machine = machine;
        for (Global global : program.globals()) {
            Value standIn = new Value(Type.I32);
            standIn.setRange(ranges.of(global));
            globals.put(global, standIn);
            inMemory.add(standIn);
        }
        program.functions().forEach(this::declareResults);
        for (Function function : program.functions()) {
            for (Block block : function.blocks()) {
                block.parameters().forEach(parameter -> need(parameter, 1));
                block.instructions().forEach(instruction -> survey(function, instruction));
            }
        }
        while (!work.isEmpty()) {
            Value value = work.pop();
            sources.getOrDefault(value, List.of()).forEach(source -> need(source, keptBytes(value)));
            Instruction definition = value.definition();
            if (definition != null && definition.op().isArithmetic()) {
                needOperands(definition);
            }
        }
    }

    /** Values that stand for what the function returns. */
    List<Value> resultsOf(Function function) {
        return Objects.requireNonNull(results.get(function));
    }

    Value standInOf(Global global) {
        return Objects.requireNonNull(globals.get(global));
    }

    int keptBytes(Value value) {
        int needed = needs.getOrDefault(value, 1);
        boolean hasWidth = machine.wordBytes() == 1
                || (inMemory.contains(value) && value.range().min() >= 0);
        return hasWidth ? Math.min(needed, Type.holding(value.range()).bytes()) : needed;
    }

    /**
     * The type in which an instruction wants an operand: either one that holds all it can be there, or an unsigned one of
     * the bytes that matter.
     */
    Type wanted(Instruction instruction, int position) {
        int bytes = relevantBytes(instruction, position);
        if (machine.wordBytes() != 1) {
            return unsigned(bytes);
        }
        Type exact = Type.holding(ranges.at(instruction, position));
        if (instruction.op().isComparison()) {
            Type common = Type.holding(ranges.at(instruction, 0).union(ranges.at(instruction, 1)));
            if (bytes < ALL && (bytes <= exact.bytes() || exact.isSigned())) {
                return unsigned(bytes);
            }
            return bytes == ALL && common.bytes() == exact.bytes() ? common : exact;
        }
        return exact.bytes() < bytes ? exact : unsigned(bytes);
    }

    /** How many low bytes of an operand can change what the instruction does. */
    int relevantBytes(Instruction instruction, int position) {
        Op op = instruction.op();
        if (instruction.attribute() instanceof Access access) {
            return position == 2 ? access.type().bytes() : machine.pointerBytes();
        }
        if (op.isComparison()) {
            return machine.wordBytes() == 1 ? comparedBytes(instruction) : ALL;
        }
        if (!op.isArithmetic()) {
            return ALL;
        }
        int kept = keptBytes(instruction.result());
        return switch (op) {
            case ADD, SUB, MUL, OR, XOR, COPY -> kept;
            case AND -> {
                boolean isMasked = position == 0 && instruction.operand(1) instanceof Constant.Int;
                Range mask = ranges.at(instruction, 1);
                yield isMasked && mask.min() >= 0
                        ? Math.min(kept, Type.holding(mask).bytes())
                        : kept;
            }
            case SEXT8 -> 1;
            case SEXT16 -> Math.min(kept, 2);
            case SHL ->
                position == 1
                        ? ALL
                        : bytesFor(8 * kept - Math.max(ranges.at(instruction, 1).min(), 0));
            case SHR, USHR ->
                position == 1
                        ? ALL
                        : bytesFor(8 * kept + Math.min(ranges.at(instruction, 1).max(), 31));
            default -> ALL;
        };
    }

    /** Fewer than all only if the low bytes, taken as unsigned, compare alike and are the better choice. */
    private int comparedBytes(Instruction test) {
        Range a = ranges.at(test, 0);
        Range b = ranges.at(test, 1);
        int whole = Type.holding(a.union(b)).bytes();
        for (int bytes = 1; bytes <= Math.min(whole, 2); bytes++) {
            long modulus = 1L << (8 * bytes);
            boolean isEnough =
                    switch (test.op()) {
                        case EQ, NE ->
                            bytes < whole && (long) a.max() - b.min() < modulus && (long) b.max() - a.min() < modulus;
                        case ULT, ULE -> wrapsAbove(a, b, modulus) || wrapsAbove(b, a, modulus);
                        default -> false;
                    };
            if (isEnough) {
                return bytes;
            }
        }
        return ALL;
    }

    /** Whether the negative members of one range are still above all of the other when cut down. */
    private static boolean wrapsAbove(Range signed, Range natural, long modulus) {
        return signed.min() < 0
                && natural.min() >= 0
                && signed.max() < modulus
                && signed.min() + modulus > natural.max();
    }

    static Type unsigned(int bytes) {
        return bytes == 1 ? Type.U8 : bytes == 2 ? Type.U16 : Type.I32;
    }

    private static int bytesFor(int bits) {
        return bits <= 8 ? 1 : bits <= 16 ? 2 : ALL;
    }

    private void declareResults(Function function) {
        List<Value> standIns = new ArrayList<>();
        for (int i = 0; i < function.resultTypes().size(); i++) {
            Range range = Range.NONE;
            for (Block block : function.blocks()) {
                if (block.terminator().op() == Op.RETURN) {
                    range = range.union(ranges.at(block.terminator(), i));
                }
            }
            Value standIn = new Value(Type.I32);
            standIn.setRange(range.isEmpty() ? Range.of(0) : range);
            standIns.add(standIn);
            need(standIn, 1);
        }
        results.put(function, standIns);
    }

    private void survey(Function function, Instruction instruction) {
        instruction.results().forEach(result -> need(result, 1));
        for (Edge edge : instruction.edges()) {
            feed(edge.target().parameters(), edge.arguments());
        }
        if (instruction.attribute() instanceof Function callee) {
            feed(callee.parameters(), instruction.operands());
            feed(instruction.results(), resultsOf(callee));
            for (int i = 0; i < instruction.results().size(); i++) {
                instruction.results().get(i).setRange(resultsOf(callee).get(i).range());
            }
        } else if (instruction.op() == Op.RETURN) {
            feed(resultsOf(function), instruction.operands());
        } else if (instruction.attribute() instanceof Global global) {
            feed(instruction.results(), List.of(standInOf(global)));
            instruction
                    .results()
                    .forEach(result -> result.setRange(standInOf(global).range()));
            if (instruction.op() == Op.SET_GLOBAL) {
                feed(List.of(standInOf(global)), instruction.operands());
                need(standInOf(global), 1);
            }
        } else if (!instruction.op().isArithmetic()) {
            needOperands(instruction);
        }
    }

    private void feed(List<Value> receivers, List<? extends Operand> given) {
        for (int i = 0; i < receivers.size(); i++) {
            sources.computeIfAbsent(receivers.get(i), key -> new ArrayList<>(2)).add(given.get(i));
        }
    }

    private void needOperands(Instruction instruction) {
        for (int i = 0; i < instruction.operands().size(); i++) {
            if (instruction.operand(i) instanceof Value) {
                need(instruction.operand(i), wanted(instruction, i).bytes());
            }
        }
    }

    private void need(Operand operand, int bytes) {
        if (operand instanceof Value value && needs.getOrDefault(value, 0) < bytes) {
            needs.put(value, bytes);
            work.push(value);
        }
    }
}

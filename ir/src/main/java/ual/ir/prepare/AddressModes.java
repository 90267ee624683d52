package ual.ir.prepare;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.ir.Access;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Costs;
import ual.ir.Data;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Place;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.Loops;
import ual.ir.graph.Uses;
import ual.ir.infer.RangeArithmetic;

/**
 * Moves the additions that make an address into its load or store. The base is then a constant if the address has one, or
 * else the pointer; the index is a value or 0.
 *
 * <p>A chip with a short index has a cheap {@code constant + byte} and {@code pointer + byte}. The others have a cheap {@code
 * pointer + small constant}, so neighbouring accesses share one pointer.
 */
public final class AddressModes {
    private static final int DEEPEST = 4;

    /** An address as a sum. */
    private static final class Sum {
        final List<Operand> values = new ArrayList<>(2);

        @Nullable
        Data symbol;

        int offset;

        Operand constant(int at) {
            return symbol == null ? Constant.of(at) : new Constant.Address(symbol, at);
        }

        List<Object> variablePart() {
            return List.of(constant(0), values);
        }
    }

    private final Ranges ranges;
    private final Machine machine;
    private final Costs costs;
    private final Invariants invariants;
    private final Uses uses;
    private final Map<Operand, Integer> addressUses = new HashMap<>();
    private Set<Instruction> inThisBlock = Set.of();
    private Block current;

    private AddressModes(Function function, Ranges ranges, Machine machine) {
        this.ranges = ranges;
        this.machine = machine;
        costs = machine.costs();
        invariants = new Invariants(function, ranges);
        uses = new Uses(function);
        current = function.entry();
    }

    public static void fold(Function function, Ranges ranges, Machine machine) {
        List<Instruction> code = function.instructions();
        if (code.stream().noneMatch(instruction -> instruction.attribute() instanceof Access)) {
            return;
        }
        AddressModes modes = new AddressModes(function, ranges, machine);
        for (int i = code.size() - 1; i >= 0; i--) {
            Instruction instruction = code.get(i);
            if (instruction.attribute() instanceof Access
                    || (instruction.op() == Op.ADD && modes.isOnlyAnAddress(instruction.result()))) {
                modes.addressUses.merge(instruction.operand(0), 1, Integer::sum);
                modes.addressUses.merge(instruction.operand(1), 1, Integer::sum);
            }
        }
        modes.invariants.graph().blocks().forEach(modes::fold);
    }

    private boolean isOnlyAnAddress(Operand operand) {
        return uses.count(operand) == addressUses.getOrDefault(operand, 0);
    }

    private void fold(Block block) {
        current = block;
        inThisBlock = new HashSet<>(block.instructions());
        Map<Instruction, Sum> sums = new HashMap<>();
        Map<List<Object>, List<Integer>> offsets = new HashMap<>();
        for (Instruction instruction : block.instructions()) {
            if (instruction.attribute() instanceof Access access) {
                Sum sum = takeApart(instruction, access);
                sums.put(instruction, sum);
                offsets.computeIfAbsent(sum.variablePart(), key -> new ArrayList<>())
                        .add(sum.offset);
            }
        }
        if (sums.isEmpty()) {
            return;
        }
        Map<List<Object>, Range> spans = new HashMap<>();
        for (Instruction instruction : block.takeInstructions()) {
            Sum sum = sums.get(instruction);
            if (sum != null) {
                List<Integer> neighbours = offsets.getOrDefault(sum.variablePart(), List.of());
                Range span = spans.computeIfAbsent(
                        sum.variablePart(), key -> new Range(Collections.min(neighbours), Collections.max(neighbours)));
                rebuild(block, instruction, sum, neighbours.size() > 1 ? span : null);
            }
            block.instructions().add(instruction);
        }
    }

    private Sum takeApart(Instruction instruction, Access access) {
        Sum sum = new Sum();
        sum.offset = access.offset();
        boolean hasTwoValues = instruction.operand(0) instanceof Value && instruction.operand(1) instanceof Value;
        // A constant goes first, so that the other operand knows whether the sum has its symbol.
        for (int i : instruction.operand(1) instanceof Constant ? List.of(1, 0) : List.of(0, 1)) {
            // An index register that goes with a pointer has no room for an offset beside it.
            boolean staysWhole = costs.hasShortIndex()
                    && hasTwoValues
                    && isByte(ranges.at(instruction, i))
                    && isNeverConstant(instruction.operand(1 - i));
            add(sum, instruction, instruction.operand(i), staysWhole ? 0 : DEEPEST, hasTwoValues ? 1 : 2);
        }
        return sum;
    }

    private static boolean isNeverConstant(Operand operand) {
        Instruction definition = operand instanceof Value value ? value.definition() : null;
        return definition == null || definition.op() != Op.ADD || !(definition.operand(1) instanceof Constant.Address);
    }

    /** Adds an operand, as at most that many values. */
    private void add(Sum sum, Instruction access, Operand operand, int depth, int room) {
        if (operand instanceof Constant.Int integer) {
            sum.offset += integer.value();
            return;
        }
        if (operand instanceof Constant.Address address && sum.symbol == null) {
            sum.symbol = address.data();
            sum.offset += address.offset();
            return;
        }
        Instruction definition = operand instanceof Value value ? value.definition() : null;
        if (depth > 0 && definition != null && definition.op() == Op.ADD) {
            Operand inner = definition.operand(0);
            Operand added = definition.operand(1);
            Range whole = ranges.at(access, operand);
            Range part = ranges.at(definition, inner);
            if (added instanceof Constant.Int) {
                part = part.intersect(RangeArithmetic.apply(Op.SUB, whole, ranges.of(added)));
            }
            boolean isFree =
                    added instanceof Constant.Address && sum.symbol == null && costs.hasShortIndex() && isByte(part);
            boolean fits = added instanceof Constant.Int || (added instanceof Constant && sum.symbol == null);
            if (fits && (isFree || isOnlyAnAddress(operand)) && (isByte(part) || !isByte(whole))) {
                ranges.note(access, inner, part);
                add(sum, access, added, 0, 1);
                add(sum, access, inner, depth - 1, room);
                return;
            }
            // What a loop does not change can join the symbol before the loop.
            boolean joinsSymbol = !costs.hasShortIndex() && isInvariant(current, inner) != isInvariant(current, added);
            if (room > 1
                    && (sum.symbol == null || joinsSymbol)
                    && added instanceof Value
                    && uses.count(operand) == 1
                    && !isByte(whole)
                    && inThisBlock.contains(definition)) {
                ranges.note(access, inner, part);
                ranges.note(access, added, ranges.at(definition, added));
                add(sum, access, inner, depth - 1, 1);
                add(sum, access, added, costs.hasShortIndex() ? 0 : depth - 1, 1);
                return;
            }
        }
        sum.values.add(operand);
    }

    private boolean isByte(Range range) {
        return machine.wordBytes() == 1 && Type.U8.range().contains(range);
    }

    private void rebuild(Block block, Instruction access, Sum sum, @Nullable Range neighbours) {
        List<Operand> values = new ArrayList<>(sum.values);
        if (values.size() == 2 && isBetterBase(block, access, values.get(1), values.get(0))) {
            Collections.reverse(values);
        }
        Place place = access.place();
        boolean sharesPointer = !costs.hasShortIndex()
                && neighbours != null
                && (long) neighbours.max() - neighbours.min() <= costs.offsetReach()
                && (!neighbours.isConstant() || machine.wordBytes() == 1);
        if (values.isEmpty()) {
            set(access, sum.constant(sum.offset), Constant.ZERO, 0);
        } else if (values.size() == 1
                && sum.symbol == null
                && !isByte(ranges.at(access, values.get(0)))
                && isNear(sum.offset)) {
            set(access, values.get(0), Constant.ZERO, sum.offset);
        } else if (neighbours != null && sharesPointer) {
            int first = sum.symbol == null && values.size() == 2 && isNear(neighbours.min()) && isNear(neighbours.max())
                    ? 0
                    : neighbours.min();
            Operand pointer = sum.constant(first);
            for (Operand value : values) {
                pointer = invariants.compute(block, place, Op.ADD, value, pointer);
            }
            set(access, pointer, Constant.ZERO, sum.offset - first);
        } else if (values.size() == 1) {
            set(access, sum.constant(sum.offset), values.get(0), 0);
        } else if (sum.symbol == null
                && (sum.offset == 0 || (isNear(sum.offset) && !isInvariant(block, values.get(0))))) {
            set(access, values.get(0), values.get(1), sum.offset);
        } else {
            set(
                    access,
                    invariants.compute(block, place, Op.ADD, values.get(0), sum.constant(sum.offset)),
                    values.get(1),
                    0);
        }
    }

    private boolean isNear(int offset) {
        return offset >= 0 && offset <= costs.offsetReach();
    }

    private boolean isInvariant(Block block, Operand operand) {
        Loops.Loop loop = invariants.loops().around(block);
        return loop != null && invariants.isInvariant(operand, loop);
    }

    private boolean isBetterBase(Block block, Instruction access, Operand one, Operand other) {
        if (isByte(ranges.at(access, one)) != isByte(ranges.at(access, other))) {
            return isByte(ranges.at(access, other));
        }
        return isInvariant(block, one) && !isInvariant(block, other);
    }

    private static void set(Instruction access, Operand base, Operand index, int offset) {
        access.operands().set(0, base);
        access.operands().set(1, index);
        access.setAttribute(((Access) access.attribute()).at(offset));
    }
}

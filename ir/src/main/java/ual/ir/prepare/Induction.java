package ual.ir.prepare;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.ir.Access;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Goal;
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
import ual.ir.loop.LoopShape;
import ual.ir.pass.DeadCode;

/**
 * Gives the addresses and products that follow a loop's counter variables of their own, which an addition advances. If the
 * counter is then only tested, a pointer takes over the test, or the counter is turned round to count down to 0.
 */
public final class Induction {
    private static final int MOST_NEW_VARIABLES = 3;

    /** Values or addresses that differ by constants, and the instructions that have them. */
    private static final class Family {
        final Map<Instruction, Affine> members = new LinkedHashMap<>();
        final Affine form;
        final boolean isAddress;
        int cost;
        boolean isInEveryRound;

        Family(Affine form, boolean isAddress) {
            this.form = form;
            this.isAddress = isAddress;
        }

        int least() {
            return members.values().stream().mapToInt(Affine::constant).min().orElse(0);
        }
    }

    private final Ranges ranges;
    private final Machine machine;
    private final Goal goal;
    private final Invariants invariants;
    private final Uses uses;
    private final LoopShape shape;
    private final Place place;
    private final Map<Operand, Affine> forms = new HashMap<>();
    private final List<Instruction> derivations = new ArrayList<>();
    private final Map<Object, Family> families = new LinkedHashMap<>();

    private Induction(Ranges ranges, Machine machine, Goal goal, Invariants invariants, Uses uses, LoopShape shape) {
        this.ranges = ranges;
        this.machine = machine;
        this.goal = goal;
        this.invariants = invariants;
        this.uses = uses;
        this.shape = shape;
        place = shape.latch().terminator().place();
    }

    public static void run(Function function, Ranges ranges, Machine machine, Goal goal) {
        Invariants invariants = new Invariants(function, ranges);
        if (invariants.loops().innermostFirst().isEmpty()) {
            return;
        }
        Uses uses = new Uses(function);
        for (Loops.Loop loop : invariants.loops().innermostFirst()) {
            LoopShape shape = LoopShape.of(loop, invariants.graph());
            int parameters =
                    shape == null ? 0 : Math.min(loop.header().parameters().size(), 12);
            for (int i = 0; shape != null && i < parameters; i++) {
                new Induction(ranges, machine, goal, invariants, uses, shape).reduce(i);
            }
        }
        DeadCode.run(function);
    }

    private void reduce(int position) {
        Value variable = shape.header().parameters().get(position);
        Instruction advance = shape.back().arguments().get(position) instanceof Value next ? next.definition() : null;
        if (advance == null
                || (advance.op() != Op.ADD && advance.op() != Op.STEP)
                || !advance.operand(0).equals(variable)
                || !invariants.isInvariant(advance.operand(1), shape.loop())) {
            return;
        }
        forms.put(variable, Affine.COUNTER);
        survey();
        LoopShape.Counter counter = shape.counter(invariants.graph());
        boolean isTested = counter != null
                && counter.value().equals(variable)
                && invariants.isInvariant(counter.limit(), shape.loop());
        List<Family> chosen = new ArrayList<>(families.values());
        chosen.removeIf(family -> !isPossible(family));
        boolean frees = counter != null
                && isTested
                && chosen.size() <= MOST_NEW_VARIABLES
                && isOnlyUsedBy(chosen, counter)
                && paysToFree(chosen);
        if (!frees) {
            chosen.removeIf(family -> !paysAlone(family));
            chosen.sort(Comparator.comparingInt(family -> -family.cost));
            chosen.subList(Math.min(chosen.size(), MOST_NEW_VARIABLES - 1), chosen.size())
                    .clear();
        }
        Block end = counter == null ? shape.latch() : counter.tester();
        Operand first = shape.entry().arguments().get(position);
        List<Value> nexts = new ArrayList<>();
        chosen.forEach(family -> nexts.add(introduce(family, variable, first, advance.operand(1), end)));
        if (counter != null && frees && (chosen.isEmpty() || !testPointer(counter, chosen.get(0), nexts.get(0)))) {
            countDown(counter);
        }
    }

    private void survey() {
        for (Block block : shape.loop().blocks()) {
            if (!shape.loop().equals(invariants.loops().around(block))) {
                continue;
            }
            for (Instruction instruction : block.instructions()) {
                if (instruction.operands().size() < 2
                        || !(forms.containsKey(instruction.operand(0)) || forms.containsKey(instruction.operand(1)))) {
                    continue;
                }
                Affine a = formOf(instruction.operand(0));
                Affine b = formOf(instruction.operand(1));
                if (a == null || b == null) {
                    continue;
                }
                if (instruction.attribute() instanceof Access access) {
                    noteAccess(block, instruction, access, a.plus(b, 0));
                    continue;
                }
                Affine form = Affine.apply(instruction.op(), a, b, instruction.operand(0), instruction.operand(1));
                if (form != null && form.scale() != 0) {
                    forms.put(instruction.result(), form);
                    derivations.add(instruction);
                    if (instruction.op() == Op.MUL && !machine.hasMultiplier()) {
                        note(block, instruction, form, false);
                    }
                }
            }
        }
    }

    private @Nullable Affine formOf(Operand operand) {
        return invariants.isInvariant(operand, shape.loop()) ? Affine.invariant(operand) : forms.get(operand);
    }

    private void noteAccess(Block block, Instruction instruction, Access access, @Nullable Affine address) {
        boolean hasByteIndex = false;
        for (int i = 0; i < 2; i++) {
            Operand operand = instruction.operand(i);
            Instruction sum = operand instanceof Value value ? value.definition() : null;
            Range index = sum != null && sum.op() == Op.ADD && sum.operand(1) instanceof Constant.Address
                    ? ranges.at(sum, 0)
                    : ranges.at(instruction, i);
            hasByteIndex |= forms.containsKey(operand) && Type.U8.range().contains(index);
            for (int j = 0; sum != null && sum.op() == Op.ADD && j < 2; j++) {
                hasByteIndex |= forms.containsKey(sum.operand(j))
                        && Type.U8.range().contains(ranges.at(sum, j))
                        && instruction.operand(1 - i) instanceof Constant.Int;
            }
        }
        if (address != null && address.scale() != 0 && !(machine.costs().hasShortIndex() && hasByteIndex)) {
            note(
                    block,
                    instruction,
                    Objects.requireNonNull(address.plus(Affine.invariant(Constant.of(access.offset())), 0)),
                    true);
        }
    }

    private void note(Block block, Instruction instruction, Affine form, boolean isAddress) {
        Family family = families.computeIfAbsent(
                isAddress ? form.family() : instruction, key -> new Family(form.family(), isAddress));
        family.members.put(instruction, form);
        family.cost = Math.max(family.cost, form.cost());
        family.isInEveryRound |= invariants.graph().dominates(block, shape.latch());
    }

    private boolean isPossible(Family family) {
        int least = family.least();
        int reach = machine.costs().offsetReach();
        return family.members.values().stream().allMatch(member -> (long) member.constant() - least <= reach);
    }

    /** Whether a variable for it is better even though the counter stays. */
    private boolean paysAlone(Family family) {
        if (goal != Goal.SPEED || !family.isInEveryRound || hasCall()) {
            return false;
        }
        if (!family.isAddress) {
            return true;
        }
        int step = machine.costs().pointerStep();
        int sharing = family.members.size() > 1 && !machine.costs().hasShortIndex() ? 1 : 0;
        return step == 0 ? shape.isInnermost(invariants.loops()) : family.cost + sharing >= step;
    }

    private boolean paysToFree(List<Family> chosen) {
        if (chosen.isEmpty() || chosen.stream().allMatch(this::paysAlone)) {
            return true;
        }
        return chosen.size() == 1
                ? chosen.get(0).isAddress
                        && (goal == Goal.SPEED || !machine.costs().hasShortIndex())
                : goal == Goal.SPEED
                        && !hasCall()
                        && chosen.stream().allMatch(family -> family.cost > 0 && family.isInEveryRound);
    }

    private boolean hasCall() {
        return shape.loop().blocks().stream()
                .flatMap(block -> block.instructions().stream())
                .anyMatch(instruction -> instruction.op() == Op.CALL);
    }

    /** Whether nothing but its own test and step would need the counter, once these families have variables. */
    private boolean isOnlyUsedBy(List<Family> chosen, LoopShape.Counter counter) {
        Map<Operand, Integer> gone = new HashMap<>();
        Set<Instruction> replaced = new HashSet<>();
        for (Family family : chosen) {
            for (Instruction member : family.members.keySet()) {
                replaced.add(member);
                member.operands().subList(0, 2).forEach(operand -> gone.merge(operand, 1, Integer::sum));
            }
        }
        for (int i = derivations.size() - 1; i >= 0; i--) {
            Instruction derivation = derivations.get(i);
            if (!replaced.contains(derivation)
                    && gone.getOrDefault(derivation.result(), 0) == uses.count(derivation.result())) {
                derivation.operands().forEach(operand -> gone.merge(operand, 1, Integer::sum));
            }
        }
        return uses.count(counter.value()) == gone.getOrDefault(counter.value(), 0) + 2
                && uses.count(counter.advance().result()) == 1;
    }

    /** Gives the variable's value for the next round. */
    private Value introduce(Family family, Value counter, Operand first, Operand step, Block end) {
        int least = family.least();
        Value variable = shape.header().addParameter(Type.I32, "");
        if (!family.isAddress) {
            variable.setRange(rangeOf(family.form, least, counter.range()));
        }
        Operand stride = before(Op.MUL, before(Op.MUL, step, Constant.of(family.form.scale())), family.form.factor());
        Instruction advance = new Instruction(Op.ADD, Attribute.NONE, List.of(variable, stride), place);
        Value next = advance.addResult(new Value(Type.I32));
        next.setRange(RangeArithmetic.apply(Op.ADD, variable.range(), ranges.of(stride)));
        int at = end.instructions().size() - 1;
        while (at > 0 && !family.members.containsKey(end.instructions().get(at - 1))) {
            at--;
        }
        end.instructions()
                .add(family.isAddress && at > 0 ? at : end.instructions().size() - 1, advance);
        shape.entry().arguments().add(valueAt(family.form, least, first));
        shape.back().arguments().add(next);
        uses.add(stride, 1);
        family.members.forEach((member, form) -> {
            if (member.attribute() instanceof Access access) {
                member.operands().set(0, variable);
                member.operands().set(1, Constant.ZERO);
                member.setAttribute(access.at(form.constant() - least));
            } else {
                member.become(Op.COPY, variable);
            }
        });
        return next;
    }

    private Range rangeOf(Affine form, int constant, Range counter) {
        Range range = RangeArithmetic.apply(
                Op.MUL, RangeArithmetic.apply(Op.MUL, counter, Range.of(form.scale())), ranges.of(form.factor()));
        for (Map.Entry<Operand, Integer> term : form.terms().entrySet()) {
            range = RangeArithmetic.apply(
                    Op.ADD, range, RangeArithmetic.apply(Op.MUL, ranges.of(term.getKey()), Range.of(term.getValue())));
        }
        return RangeArithmetic.apply(Op.ADD, range, Range.of(constant));
    }

    /** Computes before the loop what the form is for a value of the counter. */
    private Operand valueAt(Affine form, int constant, Operand counter) {
        List<Operand> parts = new ArrayList<>(
                List.of(before(Op.MUL, before(Op.MUL, counter, Constant.of(form.scale())), form.factor())));
        form.terms().forEach((term, times) -> parts.add(before(Op.MUL, term, Constant.of(times))));
        Operand fixed = Constant.of(constant);
        Operand changing = Constant.ZERO;
        for (Operand part : parts) {
            if (part instanceof Constant) {
                fixed = before(Op.ADD, fixed, part);
            } else {
                changing = before(Op.ADD, changing, part);
            }
        }
        return before(Op.ADD, changing, fixed);
    }

    private Operand before(Op op, Operand a, Operand b) {
        Operand result = invariants.computeIn(shape.preheader(), place, op, a, b);
        // Counting too many uses only keeps an outer loop's counter.
        uses.add(a, 1);
        uses.add(b, 1);
        uses.add(result, 1);
        return result;
    }

    private long mostRounds(LoopShape.Counter counter) {
        Range counts =
                ranges.at(counter.test(), 0).union(counter.value().range()).union(ranges.at(counter.test(), 2));
        return counter.rounds() > 0 ? counter.rounds() : (long) counts.max() - counts.min() + 1;
    }

    /** Tells whether the pointer could take over. A byte that counts down is cheaper still on a small chip. */
    private boolean testPointer(LoopShape.Counter counter, Family family, Value next) {
        if (!family.isAddress || !family.form.factor().equals(Constant.ONE)) {
            return false;
        }
        Range steps = ranges.at(counter.test(), 1);
        long span = (mostRounds(counter) + 1)
                * Math.abs((long) family.form.scale())
                * Math.max(Math.abs((long) steps.min()), Math.abs((long) steps.max()));
        boolean isUnit = counter.step() instanceof Constant.Int step && Math.abs(step.value()) == 1;
        if (!isUnit && counter.rounds() == 0) {
            return testOrder(counter, family, next);
        }
        if (mostRounds(counter) > 1 << 20
                || span >= 1L << (8 * machine.pointerBytes())
                || span < 0
                || (machine.wordBytes() == 1 && mostRounds(counter) <= 256)) {
            return false;
        }
        Operand past = isUnit
                ? before(Op.ADD, counter.limit(), counter.step())
                : before(Op.ADD, counter.first(), before(Op.MUL, counter.step(), Constant.of((int) counter.rounds())));
        replaceTest(counter, Op.NE, next, valueAt(family.form, family.least(), past));
        return true;
    }

    /** For a step of any size, where the pointer stays too near its data to wrap round. */
    private boolean testOrder(LoopShape.Counter counter, Family family, Value next) {
        Range steps = ranges.at(counter.test(), 1);
        Range reach = ranges.at(counter.test(), 2).union(counter.value().range());
        long farthest = ((long) reach.max() + steps.max()) * family.form.scale() + family.least();
        boolean isOneDatum = family.form.terms().size() == 1
                && family.form.terms().entrySet().stream()
                        .allMatch(term -> term.getKey() instanceof Constant.Address && term.getValue() == 1);
        if (!isOneDatum
                || steps.min() < 0
                || reach.min() < 0
                || family.form.scale() < 0
                || family.least() < 0
                || farthest >= 0x8000
                || farthest >= sizeOf(family.form) + machine.roomAboveData()) {
            return false;
        }
        replaceTest(counter, Op.ULE, next, valueAt(family.form, family.least(), counter.limit()));
        return true;
    }

    private static int sizeOf(Affine address) {
        return ((Constant.Address) address.terms().keySet().iterator().next())
                .data()
                .size();
    }

    private void replaceTest(LoopShape.Counter counter, Op op, Value next, Operand end) {
        Block tester = counter.tester();
        Operand pointer = next;
        Operand last = end;
        if (machine.pointerBytes() == 2) {
            pointer = invariants.computeIn(tester, place, Op.AND, next, Constant.of(0xFFFF));
            last = Type.U16.range().contains(ranges.of(end)) ? end : before(Op.AND, end, Constant.of(0xFFFF));
        }
        tester.terminator().operands().set(0, invariants.computeIn(tester, place, op, pointer, last));
    }

    private void countDown(LoopShape.Counter counter) {
        long most = mostRounds(counter);
        Operand rounds;
        if (most > Integer.MAX_VALUE) {
            return;
        } else if (counter.rounds() > 0) {
            rounds = Constant.of((int) most);
        } else if (counter.step().equals(Constant.ONE)) {
            rounds = before(Op.ADD, counter.limit(), before(Op.SUB, Constant.ONE, counter.first()));
        } else if (counter.step().equals(Constant.of(-1))) {
            rounds = before(Op.ADD, counter.first(), before(Op.SUB, Constant.ONE, counter.limit()));
        } else {
            return;
        }
        Value left = shape.header().addParameter(Type.I32, counter.value().name());

        Operand next = invariants.computeIn(counter.tester(), place, Op.ADD, left, Constant.of(-1));
        ((Value) next).setRange(Range.between(0, most - 1));
        shape.entry().arguments().add(rounds);
        shape.back().arguments().add(next);
        counter.tester()
                .terminator()
                .operands()
                .set(0, invariants.computeIn(counter.tester(), place, Op.NE, next, Constant.ZERO));
    }
}

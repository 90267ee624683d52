package ual.backend.m6502.split;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.Condition;
import ual.backend.m6502.bytes.Routine;
import ual.backend.m6502.bytes.Signature;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Source.Literal;
import ual.backend.m6502.bytes.Step;
import ual.backend.m6502.bytes.Step.Carry;
import ual.backend.m6502.bytes.Step.Kind;
import ual.backend.m6502.isa.Addresses;
import ual.ir.Place;

/** Appends steps in SSA form, and folds those whose bytes or carry are known. */
final class ByteBuilder {
    private final Routine routine;
    private final Addresses addresses;
    /** Each byte that is all sign, and the byte whose sign it is. */
    private final Map<Source, Source> signs = new HashMap<>();

    private final Map<Source, Integer> possibleBits = new HashMap<>();
    /** The operands of each or and exclusive or. */
    private final Map<Source, List<Source>> unions = new HashMap<>();

    private ByteBlock block = new ByteBlock();
    private Place place = Place.NOWHERE;
    private Carry carry = Carry.CLEAR;

    ByteBuilder(Routine routine, Addresses addresses) {
        this.addresses = addresses;
        this.routine = routine;
        block.setFrequency(1);
        routine.blocks().add(block);
    }

    Addresses addresses() {
        return addresses;
    }

    static List<Source> constant(long value, int count) {
        List<Source> bytes = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            bytes.add(Source.of((int) (value >> (8 * i))));
        }
        return bytes;
    }

    /** Cuts a number to {@code count} bytes, or adds zeros above it. */
    static List<Source> resize(List<Source> bytes, int count) {
        List<Source> resized = new ArrayList<>(bytes.subList(0, Math.min(count, bytes.size())));
        while (resized.size() < count) {
            resized.add(Source.Literal.ZERO);
        }
        return resized;
    }

    /** Without the zeros at the top, but at least one byte. */
    static List<Source> trim(List<Source> bytes) {
        int count = bytes.size();
        while (count > 1 && bytes.get(count - 1).is(0)) {
            count--;
        }
        return bytes.subList(0, count);
    }

    static List<Source> join(List<Source> first, List<Source> second) {
        List<Source> both = new ArrayList<>(first);
        both.addAll(second);
        return both;
    }

    static Source top(List<Source> bytes) {
        return bytes.get(bytes.size() - 1);
    }

    /** With the sign bit flipped, signed numbers are in unsigned order. */
    List<Source> biased(List<Source> bytes) {
        List<Source> flipped = new ArrayList<>(bytes);
        flipped.set(bytes.size() - 1, logic(Kind.XOR, top(bytes), Source.of(0x80)));
        return flipped;
    }

    ByteBlock block() {
        return block;
    }

    void setPlace(Place place) {
        this.place = place;
    }

    /** A block that is not yet laid out, in the current loop, which runs {@code times} as often as the current one. */
    ByteBlock newBlock(double times) {
        ByteBlock next = new ByteBlock();
        next.setLoop(block.loop());
        next.setFrequency(block.frequency() * times);
        return next;
    }

    /** Lays the block out next, and goes on there. */
    void begin(ByteBlock next) {
        routine.blocks().add(next);
        block = next;
    }

    List<Source> addParameters(ByteBlock target, int count) {
        List<Source> cells = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            Cell cell = routine.newCell();
            target.parameters().add(cell);
            cells.add(cell);
        }
        return cells;
    }

    void jump(ByteBlock target, List<Source> arguments) {
        block.exits().add(new ByteBlock.Exit(Condition.ALWAYS, target, new ArrayList<>(arguments)));
    }

    void branch(Condition condition, ByteBlock yes, ByteBlock no) {
        block.addExit(condition, yes);
        block.addExit(Condition.ALWAYS, no);
    }

    /** Leaves for {@code target} if the condition holds, and otherwise goes on in a new block. */
    void leaveIf(Condition condition, ByteBlock target) {
        ByteBlock next = newBlock(0.5);
        branch(condition, target, next);
        begin(next);
    }

    /** Gives {@code values} if the condition holds, and otherwise what {@code change} builds in their place. */
    List<Source> unless(Condition condition, List<Source> values, Supplier<List<Source>> change) {
        ByteBlock join = newBlock(1);
        ByteBlock bypass = newBlock(0.5);
        leaveIf(condition, bypass);
        jump(join, change.get());
        begin(bypass);
        jump(join, values);
        begin(join);
        return addParameters(join, values.size());
    }

    /** Runs {@code body} on the values until it ends in a state where {@code again} does not hold. */
    List<Source> repeatWhile(Condition again, List<Source> values, UnaryOperator<List<Source>> body) {
        ByteBlock after = newBlock(1);
        ByteBlock header = newBlock(8);
        header.setLoop(new ByteBlock.Loop(header, block, block.loop()));
        jump(header, values);
        begin(header);
        List<Source> results = body.apply(addParameters(header, values.size()));
        ByteBlock latch = newBlock(1);
        branch(again, latch, after);
        begin(latch);
        jump(header, results);
        begin(after);
        return results;
    }

    /** Runs {@code body} on the values {@code count} times, which is not 0. */
    List<Source> repeat(Source count, List<Source> values, UnaryOperator<List<Source>> body) {
        int size = values.size();
        List<Source> results = repeatWhile(Condition.NOT_ZERO, join(values, List.of(count)), state -> {
            List<Source> changed = body.apply(state.subList(0, size));
            List<Source> left = subtract(state.subList(size, size + 1), constant(1, 1));
            effect(Kind.TEST, left.get(0));
            return join(changed, left);
        });
        return results.subList(0, size);
    }

    /** A step with no output. */
    void effect(Kind kind, Source... inputs) {
        block.steps().add(new Step(kind, Carry.CLEAR, List.of(inputs), place));
    }

    Source copy(Source source) {
        return compute(Kind.MOVE, Carry.CLEAR, source);
    }

    void store(Source memory, Source value) {
        block.steps().add(Step.move(memory, value, place));
    }

    /** {@link Kind#AND}, {@link Kind#OR} or {@link Kind#XOR}. */
    Source logic(Kind kind, Source a, Source b) {
        if (a instanceof Literal x && b instanceof Literal y) {
            int both = x.value() & y.value();
            return Source.of(kind == Kind.AND ? both : kind == Kind.OR ? x.value() | y.value() : x.value() ^ y.value());
        }
        if (a instanceof Literal) {
            return logic(kind, b, a);
        }
        if (b.is(kind == Kind.AND ? 0xFF : 0)) {
            return a;
        }
        if (kind != Kind.XOR && b.is(kind == Kind.AND ? 0 : 0xFF)) {
            return b;
        }
        if (a.equals(b)) {
            return kind == Kind.XOR ? Source.Literal.ZERO : a;
        }
        if (kind == Kind.AND && b instanceof Literal mask) {
            return mask(a, mask.value());
        }
        Source result = compute(kind, Carry.CLEAR, a, b);
        limit(result, kind == Kind.AND ? bitsOf(a) & bitsOf(b) : bitsOf(a) | bitsOf(b));
        if (kind != Kind.AND) {
            unions.put(result, List.of(a, b));
        }
        return result;
    }

    private Source mask(Source a, int mask) {
        if ((bitsOf(a) & ~mask) == 0 || (bitsOf(a) & mask) == 0) {
            return (bitsOf(a) & mask) == 0 ? Source.Literal.ZERO : a;
        }
        List<Source> parts = unions.getOrDefault(a, List.of());
        for (int i = 0; i < parts.size(); i++) {
            if ((bitsOf(parts.get(i)) & mask) == 0) {
                return logic(Kind.AND, parts.get(1 - i), Source.of(mask));
            }
        }
        Source masked = compute(Kind.AND, Carry.CLEAR, a, Source.of(mask));
        limit(masked, bitsOf(a) & mask);
        return masked;
    }

    /** Notes that no other bits of a byte can be set. */
    void limit(Source source, int bits) {
        possibleBits.put(source, bitsOf(source) & bits);
    }

    private int bitsOf(Source source) {
        return source instanceof Literal literal ? literal.value() : possibleBits.getOrDefault(source, 0xFF);
    }

    /** A byte that is 0 only if all these are. */
    Source any(List<Source> bytes) {
        Source all = Source.Literal.ZERO;
        for (int i = bytes.size() - 1; i >= 0; i--) {
            all = logic(Kind.OR, all, bytes.get(i));
        }
        return all;
    }

    Source sign(Source top) {
        if (top instanceof Literal literal) {
            return literal.value() < 0x80 ? Source.Literal.ZERO : Source.Literal.ONES;
        }
        if (signs.containsKey(top)) {
            return top;
        }
        Source sign = compute(Kind.SIGN, Carry.CLEAR, top);
        signs.put(sign, top);
        return sign;
    }

    /** Whether the first byte does no more than extend the second. */
    boolean isSignOf(Source sign, Source below) {
        return signs.containsKey(sign) && (sign.equals(below) || below.equals(signs.get(sign)));
    }

    Carry carry() {
        return carry;
    }

    /** Says what the next step that reads the carry gets. */
    void setCarry(Carry carry) {
        this.carry = carry;
    }

    List<Source> add(List<Source> a, List<Source> b) {
        carry = Carry.CLEAR;
        List<Source> sum = new ArrayList<>();
        for (int i = 0; i < a.size(); i++) {
            sum.add(addWithCarry(a.get(i), b.get(i)));
        }
        return sum;
    }

    List<Source> subtract(List<Source> a, List<Source> b) {
        carry = Carry.SET;
        List<Source> difference = new ArrayList<>();
        for (int i = 0; i < a.size(); i++) {
            difference.add(subtractWithCarry(a.get(i), b.get(i)));
        }
        return difference;
    }

    /** Notes that the sum or difference just built has not wrapped round. */
    void markInRange() {
        if (carry == Carry.CHAIN) {
            block.steps().get(block.steps().size() - 1).markInRange();
        }
    }

    private Source addWithCarry(Source a, Source b) {
        if (carry != Carry.CHAIN) {
            int in = carry == Carry.SET ? 1 : 0;
            if (a instanceof Literal x && b instanceof Literal y) {
                int sum = x.value() + y.value() + in;
                carry = sum > 0xFF ? Carry.SET : Carry.CLEAR;
                return Source.of(sum);
            }
            if (in == 0 && (a.is(0) || b.is(0))) {
                return a.is(0) ? b : a;
            }
        }
        Source sum = a.isConstant() ? compute(Kind.ADD, carry, b, a) : compute(Kind.ADD, carry, a, b);
        carry = Carry.CHAIN;
        if (a.is(0) && b.is(0)) {
            markInRange();
            carry = Carry.CLEAR;
        }
        return sum;
    }

    Source subtractWithCarry(Source a, Source b) {
        if (carry != Carry.CHAIN) {
            if (a instanceof Literal x && b instanceof Literal y) {
                int difference = x.value() - y.value() - (carry == Carry.SET ? 0 : 1);
                carry = difference < 0 ? Carry.CLEAR : Carry.SET;
                return Source.of(difference);
            }
            if (carry == Carry.SET && b.is(0)) {
                return a;
            }
        }
        Source difference = compute(Kind.SUBTRACT, carry, a, b);
        carry = Carry.CHAIN;
        return difference;
    }

    /** The top byte of a signed comparison; see {@link Kind#SUBTRACT_SIGNED}. */
    void subtractForSign(Source a, Source b, boolean mayOverflow) {
        block.steps().add(new Step(mayOverflow ? Kind.SUBTRACT_SIGNED : Kind.SUBTRACT, carry, List.of(a, b), place));
    }

    /** Shifts a byte by one bit, through the carry. */
    Source rotate(Kind kind, Source a) {
        if (a instanceof Literal literal && carry != Carry.CHAIN) {
            boolean isLeft = kind == Kind.SHIFT_LEFT;
            int in = carry == Carry.SET ? 1 : 0;
            carry = (literal.value() & (isLeft ? 0x80 : 1)) == 0 ? Carry.CLEAR : Carry.SET;
            return Source.of(isLeft ? (literal.value() << 1) | in : (literal.value() >> 1) | (in << 7));
        }
        Source shifted = compute(kind, carry, a);
        int entering = carry == Carry.CLEAR ? 0 : 1;
        limit(shifted, kind == Kind.SHIFT_LEFT ? (bitsOf(a) << 1) | entering : (bitsOf(a) >> 1) | (entering << 7));
        carry = a.is(0) ? Carry.CLEAR : Carry.CHAIN;
        return shifted;
    }

    /** Starts the routine, and gives its parameters. */
    List<Source> enter(int count) {
        return receive(new Step(Kind.ENTER, Carry.CLEAR, List.of(), place), count);
    }

    List<Source> call(Signature callee, List<Source> arguments, int resultCount) {
        return receive(Step.call(callee, pass(arguments, callee.parametersInRegisters()), place), resultCount);
    }

    void giveBack(List<Source> results) {
        List<Source> passed = pass(results, routine.signature().resultsInRegisters());
        block.steps().add(new Step(Kind.RETURN, Carry.CLEAR, passed, place));
    }

    /** What travels in memory gets a cell of its own, which the allocator can put where it is expected. */
    private List<Source> pass(List<Source> bytes, int inRegisters) {
        List<Source> passed = new ArrayList<>(bytes);
        for (int i = inRegisters; i < passed.size(); i++) {
            passed.set(i, copy(passed.get(i)));
        }
        return passed;
    }

    private List<Source> receive(Step step, int count) {
        block.steps().add(step);
        for (int i = 0; i < count; i++) {
            step.outputs().add(routine.newCell());
        }
        return new ArrayList<>(step.outputs());
    }

    private Source compute(Kind kind, Carry in, Source... inputs) {
        Step step = new Step(kind, in, List.of(inputs), place);
        Cell result = routine.newCell();
        step.outputs().add(result);
        block.steps().add(step);
        return result;
    }
}

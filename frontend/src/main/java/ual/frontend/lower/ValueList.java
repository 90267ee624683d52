package ual.frontend.lower;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import ual.ir.Constant;
import ual.ir.Op;
import ual.ir.Operand;

/** Arguments or results: values that are surely there, then a tail whose length only the running program knows. */
record ValueList(List<Operand> fixed, @Nullable Tail tail) {
    static final ValueList EMPTY = of(List.of());

    /**
     * There are {@code count} values, and at least {@code least}. The first are in {@code padded}, where those past the
     * count are nil. If there are more, value i is element {@code skipped + i} of the array {@code all}.
     */
    record Tail(
            Operand count,
            int least,
            List<Operand> padded,
            @Nullable Operand all,
            int skipped) {}

    static ValueList of(List<? extends Operand> values) {
        return new ValueList(List.copyOf(values), null);
    }

    static ValueList of(Operand value) {
        return of(List.of(value));
    }

    static ValueList ofArray(Code code, Operand array) {
        return new ValueList(List.of(), new Tail(code.integer(Op.LENGTH, array), 0, List.of(), array, 0));
    }

    static ValueList decode(Shape shape, List<? extends Operand> parts) {
        if (!shape.isCounted()) {
            return of(parts);
        }
        int width = shape.width();
        Operand all = shape.open() ? parts.get(width + 1) : null;
        return new ValueList(
                List.of(), new Tail(parts.get(width), shape.least(), List.copyOf(parts.subList(0, width)), all, 0));
    }

    List<Operand> encode(Code code, Shape shape) {
        List<Operand> parts = first(code, shape.width());
        if (shape.isCounted()) {
            parts.add(count(code));
        }
        if (shape.open()) {
            parts.add(overflow(code, shape.width()));
        }
        return parts;
    }

    private Operand overflow(Code code, int width) {
        if (tail == null || tail.all == null) {
            boolean fits = fixed.size() + (tail == null ? 0 : tail.padded.size()) <= width;
            return fits ? Constant.NIL : toArray(code);
        }
        return fixed.isEmpty() && tail.skipped == 0 && tail.padded.size() <= width ? tail.all : toArray(code);
    }

    /** Null if there may be any number of values. */
    @Nullable
    Shape closedShape() {
        return tail == null
                ? Shape.exactly(fixed.size())
                : tail.all == null
                        ? new Shape(fixed.size() + tail.least, fixed.size() + tail.padded.size(), false)
                        : null;
    }

    Operand count(Code code) {
        Operand known = Constant.of(fixed.size());
        return tail == null ? known : code.arithmetic(Op.ADD, tail.count, known);
    }

    /** The value at an index, or nil. */
    Operand get(Code code, int index) {
        if (index < fixed.size()) {
            return fixed.get(index);
        }
        int inTail = index - fixed.size();
        if (tail != null && inTail < tail.padded.size()) {
            return tail.padded.get(inTail);
        }
        if (tail == null || tail.all == null) {
            return code.nil();
        }
        Operand all = tail.all;
        Operand position = Constant.of(tail.skipped + inTail);
        return code.select(
                code.arithmetic(Op.LT, Constant.of(inTail), tail.count), () -> code.element(all, position), code::nil);
    }

    List<Operand> first(Code code, int count) {
        List<Operand> values = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            values.add(get(code, i));
        }
        return values;
    }

    ValueList after(List<Operand> before) {
        List<Operand> values = new ArrayList<>(before);
        values.addAll(fixed);
        return new ValueList(values, tail);
    }

    ValueList skip(Code code, int count) {
        if (tail == null || count <= fixed.size()) {
            return new ValueList(fixed.subList(Math.min(count, fixed.size()), fixed.size()), tail);
        }
        int more = count - fixed.size();
        Operand had = tail.count;
        Operand left = code.select(
                more <= tail.least ? Constant.ONE : code.arithmetic(Op.LT, Constant.of(more), had),
                () -> code.arithmetic(Op.SUB, had, Constant.of(more)),
                () -> Constant.ZERO);
        List<Operand> padded = tail.padded.subList(Math.min(more, tail.padded.size()), tail.padded.size());
        return new ValueList(
                List.of(), new Tail(left, Math.max(0, tail.least - more), padded, tail.all, tail.skipped + more));
    }

    /** Builds code that gives each index and value in turn to {@code use}. */
    void forEach(Code code, BiConsumer<Operand, Operand> use) {
        for (int i = 0; i < fixed.size(); i++) {
            use.accept(Constant.of(i), fixed.get(i));
        }
        if (tail == null) {
            return;
        }
        for (int i = 0; i < tail.padded.size(); i++) {
            Operand index = Constant.of(fixed.size() + i);
            Operand value = tail.padded.get(i);
            Operand isThere = i < tail.least ? Constant.ONE : code.arithmetic(Op.LT, Constant.of(i), tail.count);
            code.when(isThere, () -> use.accept(index, value));
        }
        Operand all = tail.all;
        Operand skipped = Constant.of(tail.skipped);
        if (all != null) {
            code.count(
                    Constant.of(tail.padded.size()),
                    tail.count,
                    i -> use.accept(
                            code.arithmetic(Op.ADD, i, Constant.of(fixed.size())),
                            code.element(all, code.arithmetic(Op.ADD, i, skipped))));
        }
    }

    /** A new array of the values. */
    Operand toArray(Code code) {
        if (tail == null) {
            return code.dynamic(Op.ARRAY_OF, fixed);
        }
        Operand array = code.dynamic(Op.BLANK_ARRAY, count(code));
        forEach(code, (index, value) -> code.setElement(array, index, value));
        return array;
    }
}

package ual.testbench.generator.realistic;

import java.util.List;

/** A ring in an array, or a table whose keys run from a head to a tail. */
final class Queue extends Thing {
    private final Bounds element = scope.someBounds();
    private final boolean isRing;
    private final int capacity;
    private final int wrapping = dice.between(0, 2);

    Queue(Steps steps, boolean isRing) {
        super(steps, "queue events");
        this.isRing = isRing;
        capacity = Integer.parseInt(dice.word(isRing && scope.isTopLevel ? "2 3 4 5 8 8 16 255 256 257" : "2 3 4 5 8"));
        int start = isRing ? capacity - dice.between(1, 2) : dice.pick(List.of(1, 1, 0, -2, 126, 254, 65534));
        if (isRing) {
            declare("@ = Array.new($, $)", capacity, element.some(dice));
        } else {
            declare("@ = {}");
        }
        declare("@Head, @Tail, @Size = $, $, 0", start, start);
        steps.loops.over(new Bounds(1, dice.between(1, 3)), "i", i -> put());
    }

    private String advanced(String end) {
        String step = "# = # + 1";
        if (isRing && wrapping == 0) {
            step += " if # == " + capacity + " then # = 0 end";
        } else if (isRing) {
            step = "# = (# + 1) "
                    + (wrapping == 1 && Integer.bitCount(capacity) == 1 ? "& " + (capacity - 1) : "% " + capacity);
        }
        return step.replace("#", name + end);
    }

    @Override
    Quantity value() {
        return dice.percent(50)
                ? quantity(new Bounds(0, capacity), isRing || dice.percent(50) ? "@Size" : "(@Tail - @Head)")
                : quantity(element.union(Bounds.FLAG), isRing ? "@[@Head]" : "(@[@Head] or 0)");
    }

    @Override
    void step() {
        if ((isRing || scope.mayAllocate()) && dice.percent(55)) {
            put();
        } else {
            take(scope.affords(capacity) && dice.percent(25), false);
        }
    }

    private void put() {
        scope.spend(isRing ? 1 : Scope.ALLOCATION);
        emit(
                "if @Size < $ then\n  @[@Tail] = $\n  $\n  @Size = @Size + 1\nend",
                capacity,
                formulas.within(element),
                advanced("Tail"));
    }

    private void take(boolean takesAll, boolean reports) {
        Slot item = Slot.steady(scope.freshLocal("item"), element);
        Object body;
        if (reports) {
            body = scope.block(() -> steps.observe(item.read()));
        } else {
            body = takesAll ? eachRound(capacity, List.of(item)) : about(List.of(item));
        }
        emit(
                "$\n  local $ = @[@Head]\n  $$\n  @Size = @Size - 1$end",
                named(takesAll ? "while @Size > 0 do" : "if @Size > 0 then"),
                item,
                isRing ? "" : named("@[@Head] = nil "),
                advanced("Head"),
                body);
    }

    @Override
    void report() {
        take(true, true);
    }
}

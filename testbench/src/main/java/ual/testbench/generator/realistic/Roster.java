package ual.testbench.generator.realistic;

import java.util.List;
import ual.testbench.generator.Fragment;

/** A list that grows and shrinks: of records or of integers, and in a table or in an array with a count. */
final class Roster extends Thing {
    private final Shape shape;
    private final Bounds number;
    private final boolean holdsRecords;
    private final boolean isArray;
    private final int capacity;
    private final String count;

    Roster(Steps steps, boolean mayUseHeap) {
        super(steps, "bullets jobs items");
        shape = new Shape(steps, true);
        number = scope.someBounds();
        holdsRecords = mayUseHeap && dice.percent(70);
        isArray = !mayUseHeap || dice.percent(15);
        capacity = !holdsRecords && scope.isTopLevel && dice.percent(20) ? dice.between(254, 257) : dice.between(2, 9);
        count = named(isArray ? "@Count" : "#@");
        if (isArray) {
            declare("@ = Array.new($$)", capacity + 1, holdsRecords ? ", nil" : "");
            declare("@Count = 0");
        } else {
            declare("@ = {}");
        }
        if (holdsRecords) {
            declare("@Kept = nil");
        }
        int first = capacity > 9 ? capacity + dice.between(-2, 1) : dice.between(1, 4);
        steps.loops.over(new Bounds(1, first), "i", i -> append());
    }

    private List<Slot> slots(String item) {
        return holdsRecords ? shape.of(item) : List.of(Slot.writable(item, number));
    }

    @Override
    Quantity value() {
        if (dice.percent(50)) {
            return quantity(new Bounds(0, capacity), count);
        }
        Slot item = dice.pick(slots(named("@[" + (dice.percent(50) ? count : "1") + "]")));
        return quantity(item.bounds().union(Bounds.FLAG), "($ > 0 and $ or 0)", count, item);
    }

    @Override
    void step() {
        boolean isWalkable = scope.affords(capacity);
        boolean mayGrow = (isArray && !holdsRecords) || scope.mayAllocate();
        dice.<Runnable>choices()
                .add(mayGrow, 7, () -> this::append)
                .add(
                        2,
                        () -> () -> emit(
                                "if $ > 0 then$  $\nend", count, about(slots(named("@[" + count + "]"))), dropLast()))
                .add(isWalkable, 3, () -> this::update)
                .add(isWalkable, 3, () -> this::sweep)
                .add(isWalkable, 1, () -> this::removeFirst)
                .add(isWalkable && holdsRecords, 2, () -> this::keepBest)
                .add(isWalkable && !isArray && scope.mayAllocate() && capacity < 10, 1, () -> this::filter)
                .add(holdsRecords, 1, () -> () -> emit("if @Kept then$end", about(shape.of(name + "Kept"))))
                .add(
                        holdsRecords && mayGrow,
                        1,
                        () -> () -> emit("if @Kept and $ < $ then $ end", count, capacity, add(text("@Kept"))))
                .choose()
                .run();
    }

    private Fragment add(Fragment item) {
        scope.spend(isArray ? 1 : Scope.ALLOCATION);
        return text(isArray ? "@[@Count + 1] = $ @Count = @Count + 1" : "@[#@ + 1] = $", item);
    }

    private void append() {
        emit(
                "if $ < $ then $ end",
                count,
                capacity,
                add(holdsRecords ? shape.make("") : formulas.within(number).code()));
    }

    private String dropLast() {
        return named(isArray ? "@Count = @Count - 1" : "@[#@] = nil");
    }

    private Slot counter() {
        return Slot.steady(scope.freshLocal("i"), new Bounds(1, capacity));
    }

    private void update() {
        Slot i = counter();
        String item = scope.freshLocal("item");
        if (isArray || dice.percent(50)) {
            emit("for $ = 1, $ do$end", i, count, eachRound(capacity, slots(named("@[" + i.text() + "]"))));
        } else {
            emit("for $, $ in $(@) do$end", i, item, dice.word("ipairs pairs"), eachRound(capacity, slots(item)));
        }
    }

    /** The last one fills each gap. */
    private void sweep() {
        Slot i = counter();
        String item = scope.freshLocal("item");
        Fragment body = scope.loopBody(capacity, "", slots(item), () -> {
            if (dice.percent(60)) {
                use(slots(item));
            }
            String keep = holdsRecords && dice.percent(30) ? named("@Kept = " + item + " ") : "";
            emit(
                    "if $ then $@[$] = @[$] $ end",
                    steps.guards.threshold(dice.pick(slots(item))).test(),
                    keep,
                    i,
                    count,
                    dropLast());
        });
        emit("for $ = $, 1, -1 do\n  local $ = @[$]$end", i, count, item, i, body);
    }

    private void removeFirst() {
        Slot i = counter();
        scope.spend(capacity);
        emit("if $ > 0 then\n  for $ = 2, $ do @[$ - 1] = @[$] end\n  $\nend", count, i, count, i, i, dropLast());
    }

    private void keepBest() {
        Slot i = counter();
        Slot field = shape.field("");
        scope.spend(capacity);
        emit(
                "for $ = 1, $ do\n  if not @Kept or @[$]$ $ @Kept$ then @Kept = @[$] end\nend",
                i,
                count,
                i,
                field,
                dice.word("< > >="),
                field,
                i);
    }

    private void filter() {
        String rest = scope.freshLocal("rest");
        String item = scope.freshLocal("item");
        scope.spend(Scope.ALLOCATION);
        emit(
                "local $ = {}\nfor _, $ in ipairs(@) do\n  if $ then $[#$ + 1] = $ end\nend\n@ = $",
                rest,
                item,
                steps.guards.threshold(dice.pick(slots(item))).test(),
                rest,
                rest,
                item,
                rest);
    }

    @Override
    void report() {
        Slot i = counter();
        List<Slot> slots = slots(named("@[" + i.text() + "]"));
        emit("for $ = 1, $ do$end", i, count, scope.block(() -> slots.forEach(slot -> steps.observe(slot.read()))));
        if (holdsRecords) {
            emit(
                    "if @Kept then$end",
                    scope.block(() -> steps.observe(shape.field(name + "Kept").read())));
        }
    }
}

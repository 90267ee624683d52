package ual.testbench.generator.realistic;

import java.util.List;

/** A fixed number of records or of rows, made in a loop. */
final class Pool extends Thing {
    private final Shape shape;
    private final Bounds indexes;
    private final Bounds columns;
    private final Bounds cell;
    private final boolean isGrid;
    private final boolean isShuffled;

    Pool(Steps steps) {
        super(steps, "sprites board enemies");
        shape = new Shape(steps, true);
        isGrid = dice.percent(30);
        isShuffled = dice.percent(40);
        columns = Bounds.below(dice.pick(List.of(2, 3, 4, 8)));
        cell = scope.someBounds();
        int count =
                scope.isTopLevel && dice.percent(6) ? dice.pick(List.of(64, 128, 255, 256, 257)) : dice.between(2, 8);
        scope.keepsLittleAlive &= count < 64;
        boolean isTable = dice.percent(30);
        indexes = isTable ? new Bounds(1, count) : Bounds.below(count);
        declare(
                isTable ? "@ = {}" : dice.percent(50) ? "@ = Array.new($)" : "@ = Array.new($, nil)",
                isTable ? new Object[0] : new Object[] {count});
        Slot i = Slot.steady(scope.freshLocal("i"), indexes);
        emit(
                "for $ = $, $ do$end",
                i,
                indexes.low(),
                indexes.high(),
                scope.block(List.of(i), () -> emit("@[$] = $", i, make())));
    }

    private Object make() {
        return isGrid ? text("Array.new($, $)", columns.size(), formulas.within(cell)) : shape.make("");
    }

    private List<Slot> slots(String member) {
        return isGrid
                ? List.of(Slot.writable(
                        member + "["
                                + scope.bind("column", formulas.index(columns)).text() + "]",
                        cell))
                : shape.of(member);
    }

    @Override
    Quantity value() {
        return isGrid
                ? quantity(cell, "@[$][$]", formulas.index(indexes), formulas.index(columns))
                : shape.read(text("@[$]", formulas.index(indexes)));
    }

    @Override
    void step() {
        dice.<Runnable>choices()
                .add(4, () -> () -> scope.within(() -> visit(scope.bind("at", formulas.index(indexes)))))
                .add(scope.affords((int) indexes.size()), 5, () -> () -> steps.loops.over(indexes, "i", this::visit))
                .add(isShuffled, 2, () -> this::swap)
                .add(isShuffled, 1, () -> () -> emit("@[$] = @[$]", formulas.index(indexes), formulas.index(indexes)))
                .add(
                        isShuffled && scope.mayAllocate() && indexes.size() < 64,
                        1,
                        () -> () -> emit("@[$] = $", formulas.index(indexes), make()))
                .choose()
                .run();
    }

    private void visit(Slot i) {
        String member = named("@[" + i.text() + "]");
        if (dice.percent(60)) {
            String local = scope.freshLocal("member");
            emit("local $ = $", local, member);
            member = local;
        }
        List<Slot> slots = slots(member);
        scope.slots.addAll(slots);
        use(slots);
    }

    private void swap() {
        Slot i = scope.bind("at", formulas.index(indexes));
        Slot j = scope.bind("to", formulas.index(indexes));
        emit("@[$], @[$] = @[$], @[$]", i, j, j, i);
    }

    @Override
    void report() {
        steps.loops.over(indexes, "i", i -> {
            if (isGrid) {
                steps.loops.over(columns, "j", j -> steps.observe(quantity(cell, "@[$][$]", i, j)));
            } else {
                shape.report(named("@[" + i.text() + "]"));
            }
        });
    }
}

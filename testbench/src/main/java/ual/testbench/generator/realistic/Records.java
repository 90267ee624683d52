package ual.testbench.generator.realistic;

import java.util.List;

/** Two or three names for records, which come to share them, and which keep records that loops have made. */
final class Records extends Thing {
    private final Shape shape;
    private final List<String> names;
    private final boolean areReplaced;

    Records(Steps steps) {
        super(steps, "ship player cursor");
        shape = new Shape(steps, true);
        areReplaced = dice.percent(50);
        boolean isNested = dice.percent(25);
        names = List.of(name, name + "Other", name + (isNested ? "Holder.inner" : "Last"));
        declare("@ = $", shape.make(""));
        declare("@Other = $", shape.make(""));
        declare(isNested ? "@Holder = {inner = $}" : "@Last = $", dice.percent(70) ? name : shape.make(""));
    }

    @Override
    Quantity value() {
        return dice.percent(10)
                ? quantity(Bounds.FLAG, "($ == $)", names.get(2), dice.pick(names))
                : shape.field(dice.pick(names)).read();
    }

    @Override
    void step() {
        dice.<Runnable>choices()
                .add(3, () -> () -> emit("do$end", about(shape.of(dice.pick(names)))))
                .add(3, () -> this::writeBetweenReads)
                .add(
                        2,
                        () -> () ->
                                emit("if $ then $ = $ end", steps.guards.any().test(), names.get(2), dice.pick(names)))
                .add(1, () -> () -> emit("@, @Other = @Other, @"))
                .add(2, () -> this::choose)
                .add(areReplaced && scope.mayAllocate(), 6, () -> this::replace)
                .choose()
                .run();
    }

    private void writeBetweenReads() {
        Slot field = shape.field("");
        Slot read = Slot.writable(dice.pick(names) + field.text(), field.bounds());
        steps.observe(read.read());
        steps.assign(Slot.writable(dice.pick(names) + field.text(), field.bounds()));
        steps.observe(read.read());
    }

    private void choose() {
        String chosen = scope.freshLocal("chosen");
        emit("local $ = $ and $ or $", chosen, steps.guards.any().test(), dice.pick(names), dice.pick(names));
        scope.slots.addAll(shape.of(chosen));
        steps.assign(shape.field(chosen));
    }

    /** The record before must stay as it was, though the same place makes the next. */
    private void replace() {
        String made = scope.freshLocal("made");
        emit("local $ = $", made, shape.make(""));
        scope.slots.addAll(shape.of(made));
        steps.observe(shape.field(dice.pick(names)).read());
        switch (dice.between(0, 2)) {
            case 0 -> emit("$ = $", dice.pick(names), made);
            case 1 -> emit("$ = @\n@ = $", names.get(2), made);
            default -> emit("if $ then $ = $ end", steps.guards.any().test(), dice.pick(names), made);
        }
    }

    @Override
    void report() {
        shape.report(names.get(2));
        steps.observe(shape.field(name).read());
    }
}

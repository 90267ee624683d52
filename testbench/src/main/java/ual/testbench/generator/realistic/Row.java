package ual.testbench.generator.realistic;

import java.util.ArrayList;
import java.util.List;
import ual.testbench.generator.Fragment;

/** Integers at consecutive indexes of an array or a table, perhaps with a twin and a name that may mean either. */
final class Row extends Thing {
    enum Form {
        CONSTANT,
        SMALL,
        /** Of about 256 elements. */
        PAGE,
        /** Of about as many as an Uno's RAM holds, or more. */
        HUGE
    }

    private final Form form;
    private final Bounds indexes;
    private final Bounds element;
    private final List<String> names = new ArrayList<>(List.of(name));

    Row(Steps steps, Form form) {
        super(steps, "cells scores samples row");
        this.form = form;
        element = form == Form.HUGE ? Bounds.typical(dice, 10) : scope.someBounds();
        int length = Integer.parseInt(dice.word(
                switch (form) {
                    case CONSTANT, SMALL -> "2 3 4 4 5 8 8 10 16";
                    case PAGE -> "64 85 86 127 128 129 254 255 256 256 257 300 512";
                    case HUGE -> "1000 1024 1700 1900 2000 2047 2048 2049 4096 7000 16000";
                }));
        scope.keepsLittleAlive &= form != Form.HUGE && (form != Form.PAGE || scope.isTopLevel);
        // A handler may not write to a table, as that may add a key.
        boolean isTable = form != Form.HUGE && !scope.isIsolated && dice.percent(form == Form.PAGE ? 10 : 25);
        indexes = isTable ? new Bounds(1, length) : Bounds.below(length);
        create(name, isTable);
        if (form == Form.SMALL && dice.percent(35)) {
            names.add(name + "Twin");
            create(name + "Twin", isTable);
            names.add(name + "Front");
            declare("@Front = @");
        }
    }

    private void create(String array, boolean isTable) {
        if (form == Form.CONSTANT || (form == Form.SMALL && dice.percent(40))) {
            List<Fragment> items = new ArrayList<>();
            for (int i = 0; i < indexes.size(); i++) {
                items.add((form == Form.CONSTANT || i > 2
                                ? Quantity.constant(element.some(dice))
                                : steps.initial(element))
                        .code());
            }
            declare(isTable ? "$ = {$}" : "$ = [$]", array, Fragment.joined(", ", items));
        } else if (isTable) {
            declare("$ = {}", array);
            Slot i = Slot.steady(scope.freshLocal("i"), indexes);
            scope.within(() -> {
                scope.slots.add(i);
                emit("for $ = 1, $ do $[$] = $ end", i, indexes.high(), array, i, formulas.within(element));
            });
        } else {
            boolean isZeroed = element.low() == 0 && dice.percent(60);
            declare("$ = Array.new($$)", array, indexes.size(), isZeroed ? "" : text(", $", steps.initial(element)));
            if (scope.affords((int) indexes.size()) && dice.percent(60)) {
                steps.loops.over(indexes, "i", i -> emit("$[$] = $", array, i, formulas.within(element)));
            }
        }
    }

    @Override
    boolean isConstant() {
        return form == Form.CONSTANT;
    }

    private Slot at(String index) {
        return new Slot(dice.pick(names) + "[" + index + "]", element, !isConstant());
    }

    @Override
    Quantity value() {
        return dice.percent(5)
                ? quantity(new Bounds(indexes.size(), indexes.size()), "#$", dice.pick(names))
                : quantity(element, "$[$]", dice.pick(names), formulas.index(indexes));
    }

    @Override
    void step() {
        boolean isWalkable = scope.affords((int) indexes.size());
        dice.<Runnable>choices()
                .add(
                        !isConstant(),
                        4,
                        () -> () ->
                                emit("$[$] = $", dice.pick(names), formulas.index(indexes), formulas.within(element)))
                .add(3, () -> this::visit)
                .add(3, () -> this::visitIfInside)
                .add(isWalkable, 4, () -> () -> walk(indexes))
                .add(scope.affords(8) && indexes.size() > 8, 3, () -> () -> walk(part()))
                .add(isWalkable, 1, () -> this::iterate)
                .add(isWalkable, 1, () -> this::search)
                .add(isWalkable && !isConstant(), 1, () -> this::shift)
                .add(isWalkable && !isConstant(), 1, () -> this::insert)
                .add(isWalkable && !isConstant(), 1, () -> this::gather)
                .add(names.size() > 1, 3, () -> this::flip)
                .choose()
                .run();
    }

    /** Eight indexes at the end, or across 256. */
    private Bounds part() {
        long last = indexes.high() > 260 && dice.percent(50) ? 259 : indexes.high();
        return new Bounds(last - 7, last);
    }

    private void visit() {
        Slot i = scope.bind("at", formulas.index(indexes));
        emit("do$end", about(List.of(at(i.text()), at(i.text()))));
    }

    private void visitIfInside() {
        Slot i = scope.bind("at", formulas.within(new Bounds(indexes.low() - 2, indexes.high() + 3)));
        String end = dice.percent(50) ? "#" + dice.pick(names) : Long.toString(indexes.size());
        emit(
                "if $ >= $ and $ $ $ then$end",
                i,
                indexes.low(),
                i,
                indexes.low() == 0 ? "<" : "<=",
                end,
                about(List.of(at(i.text()))));
    }

    /** With a neighbour, or the element as far from the other end. */
    private void walk(Bounds part) {
        int reach = dice.pick(List.of(0, 0, 0, 1, -1));
        Bounds walked = new Bounds(part.low() + Math.max(0, -reach), part.high() - Math.max(0, reach));
        steps.loops.over(walked, "i", i -> {
            List<Slot> slots = new ArrayList<>(List.of(at(i.text())));
            if (reach != 0) {
                slots.add(at(i.text() + (reach > 0 ? " + 1" : " - 1")));
            } else if (dice.percent(25)) {
                slots.add(at(indexes.high() + indexes.low() + " - " + i.text()));
            }
            scope.slots.addAll(slots);
            scope.jumps = "break";
            use(slots);
        });
    }

    private void iterate() {
        Slot i = Slot.steady(scope.freshLocal("i"), indexes);
        Slot item = Slot.steady(scope.freshLocal("item"), element);
        String source = dice.percent(50) && indexes.low() == 0 ? dice.pick(names) : "ipairs(" + dice.pick(names) + ")";
        emit("for $, $ in $ do$end", i, item, source, eachRound(indexes.size(), List.of(i, item)));
    }

    private void search() {
        Slot i = Slot.steady(scope.freshLocal("found"), new Bounds(indexes.low(), indexes.high() + 1));
        scope.spend((int) indexes.size());
        emit(
                "local $ = $\nwhile $ <= $ and $ do $ = $ + 1 end",
                i,
                indexes.low(),
                i,
                indexes.high(),
                formulas.comparison(at(i.text()).read()),
                i,
                i);
        scope.slots.add(i);
        steps.observe(i.read());
    }

    private void shift() {
        steps.loops.over(new Bounds(indexes.low(), indexes.high() - 1), "i", i -> {
            Slot here = at(i.text());
            Slot next = at(i.text() + " + 1");
            switch (dice.between(0, 2)) {
                case 0 -> emit("$ = $", here, next);
                case 1 -> emit("$ = $", next, here);
                default -> emit("if $ > $ then $, $ = $, $ end", here, next, here, next, next, here);
            }
        });
    }

    /** One step of an insertion sort. */
    private void insert() {
        Slot item = scope.bind("item", formulas.within(element));
        String j = scope.freshLocal("j");
        Slot before = at(j + " - 1");
        scope.spend((int) indexes.size());
        emit(
                "local $ = $\nwhile $ > $ and $ $ $ do\n  $ = $\n  $ = $ - 1\nend\n$ = $",
                j,
                formulas.position(indexes),
                j,
                indexes.low(),
                before,
                dice.word("> < >="),
                item,
                at(j),
                before,
                j,
                j,
                at(j),
                item);
    }

    /** Only the number of rounds keeps the index inside. */
    private void gather() {
        String count = scope.freshLocal("kept");
        emit("local $ = $", count, indexes.low());
        steps.loops.over(indexes, "i", i -> {
            scope.slots.add(at(i.text()));
            emit(
                    "if $ then\n  $ = $\n  $ = $ + 1\nend",
                    steps.guards.any().test(),
                    at(count),
                    formulas.within(element),
                    count,
                    count);
        });
        scope.slots.add(Slot.steady(count, new Bounds(indexes.low(), indexes.high() + 1)));
        steps.simple();
    }

    private void flip() {
        switch (dice.between(0, 2)) {
            case 0 -> emit("@, @Twin = @Twin, @");
            case 1 -> emit("@Front = $ and @ or @Twin", steps.guards.any().test());
            default -> emit("if @Front == @ then @Front = @Twin else @Front = @ end");
        }
    }

    @Override
    void report() {
        for (String array : isConstant() ? List.<String>of() : names.subList(0, Math.min(2, names.size()))) {
            Bounds part = scope.affords((int) indexes.size()) ? indexes : indexes.size() > 8 ? part() : indexes;
            steps.loops.over(part, "i", i -> steps.observe(quantity(element, "$[$]", array, i)));
        }
    }
}

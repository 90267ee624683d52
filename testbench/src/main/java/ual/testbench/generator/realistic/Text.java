package ual.testbench.generator.realistic;

import java.util.List;

/** A string that is chosen among literals, or that is also built and cut. */
final class Text extends Thing {
    private static final List<String> LITERALS =
            List.of("", "a", "go north", "x=12, y=-7", "1984", "Hello, World", "aab", "go");
    private static final int LONGEST = 40;

    private final boolean isBuilt;
    private final Bounds length;

    Text(Steps steps, boolean isBuilt) {
        super(steps, "line message");
        this.isBuilt = isBuilt;
        boolean isLong = dice.percent(12);
        String first =
                isLong ? '"' + "0123456789abcdefg".repeat(16).substring(0, dice.between(253, 257)) + '"' : literal();
        length = new Bounds(0, isLong ? 300 : LONGEST);
        declare("@ = $", first);
    }

    private String literal() {
        return '"' + dice.pick(LITERALS) + '"';
    }

    @Override
    Quantity value() {
        int at = dice.pick(List.of(0, 0, 1, 3, 255));
        return dice.<Quantity>choices()
                .add(3, () -> quantity(length, "#@"))
                .add(2, () -> quantity(Bounds.BYTE, "(#@ > $ and @[$] or 0)", at, at))
                .add(1, () -> quantity(Bounds.BYTE, "(#@ > 0 and @[#@ - 1] or 0)"))
                .add(2, () -> quantity(Bounds.BYTE, "\"0123456789ABCDEF\"[$]", formulas.index(Bounds.below(16))))
                .add(2, () -> quantity(Bounds.FLAG, "(@ $ $)", dice.word("== == != < >="), literal()))
                .add(1, () -> quantity(Bounds.BYTE, "(@:byte($) or 0)", formulas.within(new Bounds(-4, 11))))
                .choose();
    }

    @Override
    void step() {
        dice.<Runnable>choices()
                .add(
                        2,
                        () -> () ->
                                emit("if $ then @ = $ end", steps.guards.any().test(), literal()))
                .add(scope.affords((int) length.high()), 3, () -> this::scan)
                .add(isBuilt && scope.mayAllocate(), 8, () -> this::build)
                .add(2, () -> () -> steps.observe(formulas.read(this)))
                .choose()
                .run();
    }

    private void scan() {
        Slot c = Slot.steady(scope.freshLocal("c"), new Bounds(32, 126));
        Slot i = Slot.steady(scope.freshLocal("i"), length);
        if (dice.percent(50)) {
            emit("for $ in @ do$end", c, eachRound(length.high(), List.of(c)));
        } else {
            emit("for $ = 0, #@ - 1 do\n  local $ = @[$]$end", i, c, i, eachRound(length.high(), List.of(i, c)));
        }
    }

    private void build() {
        scope.spend(Scope.ALLOCATION);
        long most = length.high() - 14;
        switch (dice.between(0, 7)) {
            case 0, 1 -> emit("if #@ < $ then @ = @ .. $ end", most, literal());
            case 2 -> emit("if #@ < $ then @ = $ .. @ end", most, formulas.leaf());
            case 3 -> emit("if #@ < $ then @ = @ .. str.Char($) end", most, formulas.within(new Bounds(97, 122)));
            case 4, 5 ->
                emit("@ = @:sub($, $)", formulas.within(new Bounds(0, 3)), formulas.within(new Bounds(-4, 11)));
            case 6 -> emit("@ = @:$()", dice.word("upper lower"));
            default -> emit("@ = tostring($)", formulas.leaf());
        }
    }

    @Override
    void report() {
        if (dice.percent(50)) {
            emit("print(@)");
        } else {
            emit("for c in @ do$end", scope.block(() -> steps.observe(quantity(Bounds.BYTE, "c"))));
        }
    }
}

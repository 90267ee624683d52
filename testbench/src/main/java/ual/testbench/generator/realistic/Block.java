package ual.testbench.generator.realistic;

import java.util.ArrayList;
import java.util.List;

/**
 * Raw memory, and addresses that may lie far outside it. An address differs between chips, so only its distance from the
 * block and its order among the block's other addresses are ever shown, and every access is inside.
 */
final class Block extends Thing {
    private static final String FAR = "1 16 255 256 300 2000 10000 20000 32768 40000 65535 65536 70000";
    private static final Bounds DISTANCE = new Bounds(-300_000, 300_000);

    private final int size = Integer.parseInt(dice.word("4 4 8 8 16 16 40 256 257"));
    private final int alignment;
    private final boolean hasCursor = dice.percent(65);

    /** How far from the block the cursor starts. */
    private final int origin = dice.percent(40) ? 0 : far();

    Block(Steps steps) {
        super(steps, "buffer screen");
        alignment = dice.percent(55) ? 0 : dice.pick(List.of(1, 2, 8, 64, 256));
        if (alignment == 0) {
            declare("@ = mem.Buffer($)", size);
        } else {
            declare("@ = mem.Aligned($, $)", alignment, size > 16 ? size : contents());
        }
        if (hasCursor) {
            declare("@Cursor = $", moved(name, origin));
        }
    }

    private String contents() {
        List<String> bytes = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            bytes.add(Integer.toString(dice.between(-128, 255)));
        }
        return dice.percent(30) ? '"' + "Sphinx of quartz".substring(0, size) + '"' : bytes.toString();
    }

    private int far() {
        return Integer.parseInt(dice.word(FAR)) * (dice.percent(60) ? -1 : 1);
    }

    private static String moved(String address, long distance) {
        return distance == 0 ? address : address + (distance < 0 ? " - " : " + ") + Math.abs(distance);
    }

    /** Frozen as text, since shrinking it could move an access outside. */
    private String inside(int width) {
        return name + " + " + formulas.position(Bounds.below(size - width + 1)).code();
    }

    /** An address near the block, reached by way of one that is far from it; or just one that is far. */
    private Object address() {
        int bias = dice.percent(25) ? 0 : far();
        Quantity offset = formulas.position(new Bounds(-2, size + 2L));
        return switch (dice.between(0, 3)) {
            case 0 -> text("$ + $", moved(name, bias), offset.plus(-bias));
            case 1 -> text(moved("@ + $", bias), offset.plus(-bias));
            case 2 -> text("$ + $", moved(name, bias), offset);
            default ->
                text(
                        "@ + $",
                        formulas.within(scope.someBounds().high() > 100_000 ? Bounds.WORD : Bounds.typical(dice, 0)));
        };
    }

    private Quantity peek(String address, int width) {
        Bounds bounds = width == 1 ? Bounds.BYTE : width == 2 ? Bounds.WORD : Bounds.ANY;
        return quantity(bounds, "mem.Peek$($)", suffix(width), address);
    }

    private static String suffix(int width) {
        return width == 1 ? "" : Integer.toString(8 * width);
    }

    private int width() {
        return dice.pick(List.of(1, 1, 1, 1, 2, 4));
    }

    @Override
    Quantity value() {
        int width = width();
        return dice.<Quantity>choices()
                .add(6, () -> peek(inside(width), width))
                .add(2, () -> order(address()))
                .add(hasCursor, 2, () -> order(name + "Cursor"))
                .add(hasCursor, 2, () -> quantity(Bounds.ANY, "(@Cursor - @)"))
                .add(alignment > 1, 1, () -> quantity(Bounds.BYTE, "(($) & $)", address(), alignment - 1))
                .choose();
    }

    private Quantity order(Object address) {
        long mark = dice.pick(List.of(0, 0, size, size - 1, origin, far()));
        return quantity(Bounds.FLAG, "($ $ $)", address, dice.word("< <= > >= == !="), moved(name, mark));
    }

    @Override
    void step() {
        int width = width();
        int count = dice.between(1, size);
        dice.<Runnable>choices()
                .add(4, () -> () -> emit("mem.Poke$($, $)", suffix(width), inside(width), formulas.any()))
                .add(4, () -> this::accessIfInside)
                .add(hasCursor, 5, () -> this::moveCursor)
                .add(scope.affords(size), 2, () -> this::walk)
                .add(
                        scope.affords(size),
                        1,
                        () -> () -> emit("mem.Fill($, $, $)", inside(count), formulas.leaf(), count))
                .add(scope.affords(size), 1, () -> () -> emit("mem.Copy($, $, $)", inside(count), inside(count), count))
                .choose()
                .run();
    }

    private void accessIfInside() {
        String at = hasCursor && dice.percent(30) ? name + "Cursor" : scope.freshLocal("at");
        if (!at.startsWith(name)) {
            emit("local $ = $", at, address());
        }
        Slot seen = Slot.steady(scope.freshLocal("seen"), new Bounds(-1, 255));
        Object access = dice.percent(50)
                ? text("$ = mem.Peek($)", seen, at)
                : text("mem.Poke($, $) $ = 1", at, formulas.leaf(), seen);
        emit("local $ = -1", seen);
        if (dice.percent(50)) {
            emit("if $ >= @ and $ < @ + $ then $ end", at, at, size, access);
        } else {
            emit("if $ < @ or $ >= @ + $ then $ = 0 else $ end", at, at, size, seen, access);
        }
        steps.observe(seen.read());
        if (dice.percent(30)) {
            steps.observe(quantity(Bounds.ANY, "($ - @)", at));
        }
    }

    private void moveCursor() {
        switch (dice.between(0, 4)) {
            case 0 -> emit("@Cursor = $", address());
            case 1 -> emit("@Cursor = @Cursor + $", formulas.within(new Bounds(-8, 255)));
            case 2 -> emit("@Cursor = @Cursor + 1\nif @Cursor >= @ + $ then @Cursor = @ end", size);
            default ->
                emit(
                        "if @Cursor < @ + $ then @Cursor = $ end",
                        DISTANCE.high(),
                        moved(name + "Cursor", origin == 0 ? Math.abs(far()) : Math.abs(origin)));
        }
        if (dice.percent(60)) {
            steps.observe(quantity(Bounds.ANY, "(@Cursor - @)"));
        }
    }

    private void walk() {
        String at = scope.freshLocal("at");
        Slot offset = Slot.steady("(" + at + " - " + name + ")", Bounds.below(size));
        Slot item = Slot.steady(scope.freshLocal("byte"), Bounds.BYTE);
        Object body = eachRound(size, List.of(offset, item));
        Object store = dice.percent(50) ? "" : text("\n  mem.Poke($, $ + $)", at, item, formulas.leaf());
        if (dice.percent(50)) {
            emit("for $ = @, @ + $ do\n  local $ = mem.Peek($)$$end", at, size - 1, item, at, store, body);
        } else {
            emit(
                    "local $ = @ + $\nwhile $ $ @ do\n  $ = $ - 1\n  local $ = mem.Peek($)$$end",
                    at,
                    size,
                    at,
                    dice.word("> !="),
                    at,
                    at,
                    item,
                    at,
                    store,
                    body);
        }
    }

    @Override
    void report() {
        steps.loops.over(Bounds.below(size), "i", i -> steps.observe(peek(name + " + " + i.text(), 1)));
    }
}

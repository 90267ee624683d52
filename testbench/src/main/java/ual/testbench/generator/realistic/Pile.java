package ual.testbench.generator.realistic;

import java.util.ArrayList;
import java.util.List;
import ual.testbench.generator.Fragment;

/** A stack whose depth is tested, and which may be about as deep as a byte can count or as a chip has RAM. */
final class Pile extends Thing {
    /** The last four are the bytes of RAM of an Uno, a micro:bit and a C64, and what 16 bits can count. */
    private static final String DEPTHS =
            "126 127 128 254 255 255 256 256 257 1024 2048 2048 2048 2048 16384 51199 65535";

    private final Bounds element;
    private final String stack;
    private final int capacity;
    private final int filled;

    /** @param shared {@code dstack} or {@code rstack}, or empty for a stack of its own */
    Pile(Steps steps, String shared, boolean isDeep) {
        super(steps, "pile undo");
        stack = shared.isEmpty() ? name : shared;
        filled = isDeep ? Integer.parseInt(dice.word(DEPTHS)) - dice.pick(List.of(0, 0, 0, 1, 2)) : dice.between(0, 3);
        capacity = filled + dice.between(2, 8);
        long only = dice.between(0, 9);
        element = filled > 2048 || (isDeep && dice.percent(60)) ? new Bounds(only, only) : scope.someBounds();
        scope.keepsLittleAlive &= filled < 300;
        if (shared.isEmpty()) {
            declare("@ = Stack.new($)", dice.percent(70) ? capacity + 4 : "");
        }
        Slot i = Slot.steady(scope.freshLocal("i"), new Bounds(1, Math.max(1, filled)));
        scope.within(() -> {
            scope.slots.clear();
            scope.things.clear();
            scope.slots.add(i);
            emit("for $ = 1, $ do $.push($) end", i, filled, stack, item());
        });
        for (int more = dice.between(0, 2); more > 0; more--) {
            emit("$.push($)", stack, item());
        }
        if (isDeep) {
            steps.observe(depth());
        }
    }

    private Quantity item() {
        return element.size() == 1 ? Quantity.constant(element.low()) : formulas.within(element);
    }

    private Quantity depth() {
        Quantity depth = quantity(new Bounds(0, capacity + 4), dice.percent(70) ? "#$" : "$.depth()", stack);
        return dice.percent(50)
                ? depth
                : formulas.binary(depth, dice.word("> >= == <"), Quantity.constant(filled + dice.between(0, 2)));
    }

    @Override
    Quantity value() {
        int below = dice.pick(List.of(0, 0, 1, 2));
        return dice.percent(50)
                ? depth()
                : quantity(element.union(Bounds.FLAG), "(#$ > $ and $.peek($) or 0)", stack, below, stack, below);
    }

    @Override
    void step() {
        Slot top = Slot.steady(scope.freshLocal("top"), element);
        dice.<Runnable>choices()
                .add(4, () -> () -> emit("if #$ < $ then $.push($) end", stack, capacity, stack, item()))
                .add(
                        3,
                        () -> () ->
                                emit("if #$ > 0 then\n  local $ = $.pop()$end", stack, top, stack, about(List.of(top))))
                .add(
                        2,
                        () -> () -> emit(
                                "if #$ >= 4 then $.$ end",
                                stack,
                                stack,
                                dice.word("swap() rot() nrot() nip() swap2() drop2() roll(3)")))
                .add(element.size() > 1, 4, () -> this::calculate)
                .add(
                        scope.affords(capacity),
                        1,
                        () -> () -> emit(
                                "while #$ > $ do\n  local $ = $.pop()$end",
                                stack,
                                dice.between(0, 2),
                                top,
                                stack,
                                eachRound(capacity, List.of(top))))
                .choose()
                .run();
    }

    /** Works above what the stack holds, and leaves that as it was. */
    private void calculate() {
        List<Fragment> words = new ArrayList<>(List.of(text("push($)", formulas.leaf())));
        for (int count = dice.between(1, 3); count > 0; count--) {
            words.add(text(
                    dice.pick(List.of("push($) $", "push($) swap $", "push($) over $ add", "dup push($) $ xor")),
                    Quantity.constant(scope.someBounds().some(dice)),
                    dice.word("add add sub mul and or xor lt eq")));
        }
        scope.emit(
                "$>$",
                stack.equals("dstack") ? "" : "@" + stack + " ",
                Fragment.text(" $", Fragment.joined(" ", words)));
        Slot result = scope.bind("result", quantity(Bounds.ANY, "$.pop()", stack));
        steps.observe(result.read());
    }

    @Override
    void report() {
        steps.observe(depth());
        if (capacity < 300 && dice.percent(60)) {
            emit(
                    "while #$ > 0 do\n  local top = $.pop()$end",
                    stack,
                    stack,
                    scope.block(() -> steps.observe(quantity(element, "top"))));
        }
    }
}

package ual.testbench.generator.realistic;

import java.util.ArrayList;
import java.util.List;
import ual.testbench.generator.Dice;
import ual.testbench.generator.Fragment;
import ual.testbench.generator.Sort;

/** Writes a whole program: a few variables and things, a main that uses them, and a report of what they hold. */
final class Author {
    private final Dice dice;
    private final Scope scope;
    private final Steps steps;
    private final boolean isLarge;
    private final List<String> packages = new ArrayList<>();

    Author(long seed) {
        dice = new Dice(seed);
        scope = new Scope(dice);
        steps = new Steps(scope);
        isLarge = dice.percent(3);
        if (dice.percent(isLarge ? 60 : 12)) {
            packages.addAll(List.of("base", "world", "rules"));
        }
    }

    boolean keepsLittleAlive() {
        return scope.keepsLittleAlive;
    }

    /** The declarations, as {@link Printer} takes them. */
    Fragment program() {
        String ending = chooseOutput();
        List<Idiom> idioms = chooseIdioms();
        for (int i = dice.between(0, isLarge ? 3 : 1); i > 0; i--) {
            steps.variable();
        }
        List<Idiom> locals = new ArrayList<>();
        for (Idiom idiom : idioms) {
            if (idiom.place != Idiom.Place.TOP_LEVEL && dice.percent(idiom == Idiom.PROCEDURE ? 10 : 30)) {
                locals.add(idiom);
            } else {
                make(idiom);
                endPackage();
            }
        }
        scope.room = 3;
        Handler handler = dice.percent(3) ? new Handler(steps) : null;
        List<Fragment> setUp = scope.emitted();
        Fragment main = scope.block(() -> {
            scope.emitted().addAll(setUp);
            for (int i = dice.between(scope.slots.isEmpty() ? 1 : 0, isLarge ? 5 : 2); i > 0; i--) {
                steps.variable();
            }
            locals.forEach(this::make);
            List<Slot> variables = scope.slots.stream().filter(Slot::isWritable).toList();
            if (handler == null) {
                work();
            } else {
                handler.runBeside(this::work);
            }
            steps.report(0);
            variables.forEach(variable -> steps.observe(variable.read()));
            scope.emit(ending);
        });
        scope.declareFunction("main", List.of(), main);
        return Fragment.list(Sort.BLOCK, scope.declarations);
    }

    private void make(Idiom idiom) {
        scope.room = dice.between(2, isLarge ? 8 : 5);
        scope.things.add(idiom.make(steps));
    }

    /** Sets how values are shown, and gives the last statement. Printing a number is more code than a small program. */
    private String chooseOutput() {
        if (dice.percent(isLarge ? 50 : 8)) {
            scope.sink = "print($)";
            return "return 0";
        }
        scope.declare("Sum0 = 0");
        String ending = "return Sum0 + (Sum0 >> 8) + (Sum0 >> 16) + (Sum0 >> 24)";
        switch (dice.between(0, 3)) {
            case 0 -> scope.declare("function Show0(x) Sum0 = Sum0 + Sum0 + Sum0 + x end");
            case 1 -> scope.declare("function Show0(x) Sum0 = (Sum0 + Sum0 + Sum0 + x) & 0xFFFF end");
            default -> {
                // The port keeps each value apart from the sum, which would widen it or merge it with the next.
                scope.declare("Port0 = mem.Buffer(4)");
                scope.declare(
                        "function Show0(x) mem.Poke32(Port0, x) Sum0 = Sum0 + Sum0 + Sum0 + mem.Peek32(Port0) end");
            }
        }
        scope.sink = "Show0($)";
        endPackage();
        return ending;
    }

    /** Data comes before the functions that use it. There is one {@code dstack} and one {@code rstack}. */
    private List<Idiom> chooseIdioms() {
        List<Idiom> menu = Idiom.weighted();
        List<Idiom> idioms = new ArrayList<>();
        for (int i = isLarge ? dice.between(4, 7) : dice.pick(List.of(1, 1, 1, 2, 2, 3)); i > 0; i--) {
            Idiom idiom = dice.pick(menu);
            idioms.add(idiom == Idiom.PROCEDURE || idiom == Idiom.RECURSION ? idioms.size() : 0, idiom);
            if (idiom == Idiom.SHARED_STACK || idiom == Idiom.DEEP_STACK) {
                menu.removeIf(idiom::equals);
            }
            if (idiom.place == Idiom.Place.ANYWHERE && dice.percent(40)) {
                steps.idioms.add(idiom);
            }
        }
        return idioms;
    }

    private void endPackage() {
        if (!packages.isEmpty() && dice.percent(70)) {
            scope.declare(Printer.END_OF_PACKAGE + packages.remove(0));
        }
    }

    private void work() {
        for (int phase = isLarge ? 3 : 1; phase > 0; phase--) {
            scope.room = dice.between(3, isLarge ? 12 : 7);
            if (dice.percent(90)) {
                steps.loops.any(this::round);
            } else {
                round();
            }
        }
    }

    private void round() {
        List<Thing> things = List.copyOf(scope.things);
        for (Thing thing : things) {
            if (thing.hasStep() && dice.percent(isLarge ? 30 : 70)) {
                scope.room--;
                thing.step();
            }
        }
        steps.sequence(3);
    }
}

package ual.testbench.generator.realistic;

import java.util.List;

/** Input of which the compiler knows only the range: a byte that is read from memory, or a random number. */
final class Sensor extends Thing {
    private final boolean isRandom = dice.percent(30);

    Sensor(Steps steps) {
        super(steps, "sense");
        if (!isRandom) {
            declare("@Port = mem.Buffer(1)");
            scope.declareFunction(
                    name,
                    List.of(),
                    scope.block(() -> emit(
                            "mem.Poke(@Port, mem.Peek(@Port) + $)\nreturn mem.Peek(@Port)",
                            dice.word("1 37 85 127 255"))));
        }
    }

    @Override
    Quantity value() {
        int count = Integer.parseInt(dice.word("2 4 6 16 100 256 257 1024"));
        return isRandom ? quantity(Bounds.below(count), "math.Random($)", count) : quantity(Bounds.BYTE, "@()");
    }

    @Override
    void step() {
        scope.slots.add(scope.bind("input", value()));
        steps.guarded();
    }

    @Override
    void report() {}
}

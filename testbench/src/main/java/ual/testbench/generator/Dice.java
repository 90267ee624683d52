package ual.testbench.generator;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** Seeded choices. {@link Random}'s algorithm is specified, so a seed means the same program on every JVM. */
final class Dice {
    private final Random random;

    Dice(long seed) {
        // Random's first values from neighbouring seeds are alike.
        long mixed = (seed + 1) * 0x9E3779B97F4A7C15L;
        random = new Random(mixed ^ (mixed >>> 29));
    }

    int any() {
        return random.nextInt();
    }

    int between(int least, int most) {
        return least + random.nextInt(most - least + 1);
    }

    boolean percent(int chance) {
        return random.nextInt(100) < chance;
    }

    <T> T pick(List<T> items) {
        return items.get(random.nextInt(items.size()));
    }

    /** One of the words of a text. */
    String word(String words) {
        return pick(List.of(words.split(" ", -1)));
    }

    Menu menu() {
        return new Menu();
    }

    /** Weighted ways to make a fragment, of which only the chosen one runs. */
    final class Menu {
        private final List<Supplier<Fragment>> slots = new ArrayList<>();

        Menu add(int weight, Supplier<Fragment> way) {
            return add(true, weight, way);
        }

        Menu add(boolean isPossible, int weight, Supplier<Fragment> way) {
            for (int i = 0; isPossible && i < weight; i++) {
                slots.add(way);
            }
            return this;
        }

        Fragment choose() {
            return pick(slots).get();
        }
    }
}

package ual.testbench.generator;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** Seeded choices. {@link Random}'s algorithm is specified, so a seed means the same program on every JVM. */
public final class Dice {
    private final Random random;

    public Dice(long seed) {
        // Random's first values from neighbouring seeds are alike.
        long mixed = (seed + 1) * 0x9E3779B97F4A7C15L;
        random = new Random(mixed ^ (mixed >>> 29));
    }

    public int any() {
        return random.nextInt();
    }

    public int between(int least, int most) {
        return least + random.nextInt(most - least + 1);
    }

    public boolean percent(int chance) {
        return random.nextInt(100) < chance;
    }

    public <T> T pick(List<T> items) {
        return items.get(random.nextInt(items.size()));
    }

    /** One of the words of a text. */
    public String word(String words) {
        return pick(List.of(words.split(" ", -1)));
    }

    public Menu<Fragment> menu() {
        return new Menu<>();
    }

    public <T> Menu<T> choices() {
        return new Menu<>();
    }

    /** Weighted ways to make something, of which only the chosen one runs. */
    public final class Menu<T> {
        private final List<Supplier<T>> slots = new ArrayList<>();

        public Menu<T> add(int weight, Supplier<T> way) {
            return add(true, weight, way);
        }

        public Menu<T> add(boolean isPossible, int weight, Supplier<T> way) {
            for (int i = 0; isPossible && i < weight; i++) {
                slots.add(way);
            }
            return this;
        }

        public T choose() {
            return pick(slots).get();
        }
    }
}

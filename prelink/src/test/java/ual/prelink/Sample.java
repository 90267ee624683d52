package ual.prelink;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongBinaryOperator;
import java.util.function.Supplier;

/** Lambdas and records of every sort that is written out. */
public final class Sample implements Supplier<String> {
    private record Point(int x, long y, boolean isSeen, String name) {
        private String shout() {
            Supplier<String> upper = () -> name.toUpperCase(Locale.ROOT);
            return upper.get();
        }
    }

    private final long base = Long.parseLong("10");

    @Override
    public String get() {
        List<Object> results = new ArrayList<>();
        Point point = new Point(1, 1L << 40, true, "p");
        LongBinaryOperator sum = (a, b) -> a + b + base + point.x();
        Function<Character, String> widening = Long::toHexString;
        Function<Integer, StringBuilder> constructor = StringBuilder::new;
        Function<Point, String> hidden = Point::shout;
        Consumer<Object> dropsResult = results::add;
        dropsResult.accept(sum.applyAsLong(2, 3));
        results.add(widening.apply('a'));
        results.add(constructor.apply(7).capacity());
        results.add(hidden.apply(point));
        results.add(point.equals(new Point(1, 1L << 40, true, "p")));
        results.add(point.equals(new Point(1, 0, true, "p")));
        results.add(Set.of(point).contains(new Point(1, 1L << 40, true, "p")));
        results.add(point.hashCode());
        return results.toString();
    }
}

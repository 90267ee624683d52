package ual.codegen.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import ual.codegen.assembly.Encoding;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Site;
import ual.ir.Place;

/** A toy CPU: a small letter moves freely, `#` does not, `?` skips the next item, and `C` calls another routine. */
class OutliningTest {
    private record Toy(char letter, Label target) implements Item {
        @Override
        public int size(Site site) {
            return 1;
        }

        @Override
        public void encode(Site site, Encoding out) {
            out.add(letter, 1);
        }

        @Override
        public List<String> print(Site site) {
            return List.of(String.valueOf(letter));
        }
    }

    private static final class ToyCalls implements Outlining.Calls {
        @Override
        public int movableSize(Item item) {
            return item instanceof Toy toy && Character.isLowerCase(toy.letter()) ? 1 : 0;
        }

        @Override
        public Item asJump(Item item) {
            return item instanceof Toy toy && toy.letter() == 'C' ? new Toy('J', toy.target()) : null;
        }

        @Override
        public boolean skips(Item item) {
            return item instanceof Toy toy && toy.letter() == '?';
        }

        @Override
        public Item call(Label target) {
            return new Toy('C', target);
        }

        @Override
        public Item giveBack() {
            return new Toy('R', null);
        }

        @Override
        public int callSize() {
            return 1;
        }

        @Override
        public int returnSize() {
            return 1;
        }
    }

    private static List<Outlining.Outlined> outline(List<String> routines) {
        return Outlining.run(
                routines.stream()
                        .map(text -> text.chars()
                                .mapToObj(letter -> new Line(new Toy((char) letter, null), Place.NOWHERE))
                                .toList())
                        .toList(),
                new ToyCalls());
    }

    /** What runs, with each shared run put back. Inside one, nothing may be called, or the stack would grow further. */
    private static String expand(List<Line> code, List<Item> shared) {
        StringBuilder text = new StringBuilder();
        for (Line line : code) {
            Toy toy = (Toy) line.item();
            assertThat(toy.target() != null && text.toString().endsWith("?"))
                    .as("a run is skipped")
                    .isFalse();
            text.append(toy.target() == null ? String.valueOf(toy.letter()) : body(toy.target(), shared));
        }
        return text.toString();
    }

    private static String body(Label label, List<Item> shared) {
        StringBuilder text = new StringBuilder();
        for (int at = shared.indexOf(label) + 1; ; at++) {
            Toy toy = (Toy) shared.get(at);
            if (toy.letter() == 'R' || toy.letter() == 'J') {
                return text + (toy.letter() == 'R' ? "" : toy.target() == null ? "C" : body(toy.target(), shared));
            }
            assertThat(toy.letter()).isLowerCase();
            text.append(toy.letter());
        }
    }

    private static long size(List<Outlining.Outlined> result) {
        return result.stream()
                .flatMap(each -> Stream.concat(each.routine().stream(), each.subroutines().stream()))
                .filter(line -> line.item() instanceof Toy)
                .count();
    }

    @Test
    void aRunIsSharedOnlyIfThatPays() {
        assertThat(size(outline(List.of("abcde#abcde", "xabcdey")))).isEqualTo(3 + 3 + 6);
        assertThat(size(outline(List.of("abC#abC#abC")))).isEqualTo(5 + 3);
        assertThat(outline(List.of("ab#ab#ab")).get(0).subroutines()).isEmpty();
    }

    @Test
    void randomRoutinesDoTheSameInNoMoreRoom() {
        Random random = new Random(1);
        long saved = 0;
        for (int round = 0; round < 300; round++) {
            List<String> routines = new ArrayList<>();
            for (int i = 0; i < 3; i++) {
                routines.add(random.ints(random.nextInt(80), 0, 12)
                        .collect(
                                StringBuilder::new,
                                (text, n) -> text.append("aaaaabbbc#?C".charAt(n)),
                                StringBuilder::append)
                        .toString());
            }
            List<Outlining.Outlined> result = outline(routines);
            List<Item> shared = result.stream()
                    .flatMap(each -> each.subroutines().stream())
                    .map(Line::item)
                    .toList();
            assertThat(result.stream().map(each -> expand(each.routine(), shared)))
                    .containsExactlyElementsOf(routines);
            long before = String.join("", routines).length();
            assertThat(size(result)).isLessThanOrEqualTo(before);
            saved += before - size(result);
        }
        assertThat(saved).isPositive();
    }
}

package ual.backend.armthumb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import ual.backend.armthumb.instruction.Branch;
import ual.backend.armthumb.instruction.BranchAndLink;
import ual.backend.armthumb.instruction.Condition;
import ual.backend.armthumb.instruction.Core;
import ual.backend.armthumb.instruction.Form;
import ual.backend.armthumb.instruction.GnuSyntax;
import ual.backend.armthumb.instruction.LiteralLoad;
import ual.backend.armthumb.instruction.LiteralPools;
import ual.backend.armthumb.instruction.Plain;
import ual.backend.armthumb.instruction.Registers;
import ual.backend.armthumb.instruction.Routine;
import ual.backend.armthumb.instruction.TableJump;
import ual.backend.armthumb.instruction.TailCall;
import ual.codegen.assembly.Directive;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.link.Image;
import ual.codegen.link.Linker;
import ual.codegen.link.MemoryMap;
import ual.codegen.link.MemoryMap.Region;
import ual.codegen.link.StackNeed;

class InstructionTest {
    private static final Set<Form> WITH_TARGETS = EnumSet.of(Form.LDR_LITERAL, Form.B_IF, Form.B);
    private static final Plain FILLER = Plain.of(Form.MOV, 8, 8);

    private static Image link(Core core, List<Routine> routines) {
        MemoryMap map = new MemoryMap("chip", new Region(0, 0x40000), new Region(0x2000_0000, 0x2000_4000), 4);
        Linker linker = new Linker(map, new GnuSyntax(core), List.of());
        LiteralPools.place(routines).forEach(routine -> linker.addCode(routine.symbol(), routine.items()));
        return linker.link(new StackNeed(0, 0));
    }

    private static Image link(Item... items) {
        return link(Core.M0, List.of(new Routine(new Label("code"), List.of(items))));
    }

    private static String assertAssembles(List<Item> items, Path directory) throws Exception {
        Image image = link(items.toArray(new Item[0]));
        String listing = image.listing(place -> "");
        GnuTools.assertListingGivesImage(image, listing, directory);
        return listing;
    }

    private static Item gap(int bytes) {
        return new Directive.Bytes(new byte[bytes]);
    }

    @ParameterizedTest
    @EnumSource(Core.class)
    void everyFormAssemblesToOurBytes(Core core, @TempDir Path directory) throws Exception {
        List<Item> items = new ArrayList<>();
        for (Form form : EnumSet.complementOf(EnumSet.copyOf(WITH_TARGETS))) {
            Set<Plain> samples = samplesOf(form);
            assertThat(samples).as(form.name()).isNotEmpty();
            items.addAll(core.has(form) ? samples : List.of());
        }
        Image image = link(core, List.of(new Routine(new Label("code"), items)));
        GnuTools.assertListingGivesImage(image, image.listing(place -> ""), directory);
    }

    private static Set<Plain> samplesOf(Form form) {
        Set<Plain> samples = new LinkedHashSet<>();
        List<Integer> numbers = new ArrayList<>(List.of(0, 0x4081, 0x8012, (form.limit('I') - 1) * form.scale()));
        for (int bit = 0; bit < 10; bit++) {
            numbers.add(1 << bit);
        }
        for (int first : new int[] {0, 1, 2, 4, 7, 8, 12, Registers.LR}) {
            for (int n : new int[] {0, 3, 5, 6, 9, Registers.LR}) {
                for (int number : numbers) {
                    samples.add(new Plain(form, first, n, (first + n) % 8, number).renamed(register -> register));
                }
            }
        }
        samples.removeIf(plain -> !plain.isEncodable());
        samples.removeIf(plain -> form == Form.STM && Registers.has(plain.number(), plain.first()));
        return samples;
    }

    @Test
    void everyBranchAssemblesAtEveryDistance(@TempDir Path directory) throws Exception {
        List<Item> items = new ArrayList<>();
        for (int distance : new int[] {0, 200, 240, 1900, 2020, 5000}) {
            Label behind = new Label();
            Label ahead = new Label();
            items.addAll(List.of(behind, gap(distance)));
            for (Label target : List.of(behind, ahead)) {
                for (Condition condition : Condition.values()) {
                    items.add(new Branch(condition, target));
                }
                items.addAll(List.of(new BranchAndLink(target), new TailCall(target)));
            }
            items.addAll(List.of(gap(distance), ahead));
        }
        assertThat(assertAssembles(items, directory)).contains(" .+4", " .+6", "pop {pc}");
    }

    @Test
    void aBranchIsShortExactlyAsFarAsItReaches() {
        Label target = new Label();
        Item branch = new Branch(Condition.EQ, target);
        assertThat(codeBytes(branch, gap(256), target)).isEqualTo(256 + 2);
        assertThat(codeBytes(branch, gap(258), target)).isEqualTo(258 + 4);
        assertThat(codeBytes(branch, gap(2048), target)).isEqualTo(2048 + 4);
        assertThat(codeBytes(branch, gap(2050), target)).isEqualTo(2050 + 6);
        assertThat(codeBytes(target, gap(252), branch)).isEqualTo(252 + 2);
        assertThat(codeBytes(target, gap(254), branch)).isEqualTo(254 + 4);
    }

    private static int codeBytes(Item... items) {
        return link(items).parts().get(0).size();
    }

    @Test
    void everyKindOfJumpTableAssembles(@TempDir Path directory) throws Exception {
        List<Item> items = new ArrayList<>();
        for (int distance : new int[] {2, 300, 600, 33_000, 33_002, 33_000}) {
            Label near = new Label();
            Label far = new Label();
            items.addAll(List.of(new TableJump(3, List.of(far, near, far)), near, gap(distance), far));
        }
        assertThat(assertAssembles(items, directory)).contains(".byte L", ".byte (L", ".hword L", ".word L");
    }

    @Test
    void anOperandThatDoesNotFitIsNeverEncoded() {
        assertThatThrownBy(() -> link(Plain.of(Form.ANDS, 8, 0))).hasMessageContaining("ands r8, r0");
        assertThatThrownBy(() -> link(Plain.immediate(Form.LDR_OFFSET, 0, 0, 2)))
                .hasMessageContaining("#2");
    }

    /** Encoding throws for a literal that is out of reach, and the outside assembler refuses one too. */
    @Test
    void literalsStayInReachInAnyCode(@TempDir Path directory) throws Exception {
        Random random = new Random(1);
        List<Item> items = new ArrayList<>();
        Label start = new Label();
        items.add(start);
        for (int density : new int[] {1, 2, 10, 100, 700}) {
            for (int i = 0; i < 3000; i++) {
                if (random.nextInt(density) == 0) {
                    items.add(LiteralLoad.of(i % 8, Expression.of(random.nextInt(600))));
                } else if (random.nextInt(1000) == 0) {
                    items.add(new TableJump(0, Collections.nCopies(300, start)));
                } else {
                    items.add(random.nextInt(5) == 0 ? new Branch(Condition.NE, start) : FILLER);
                }
            }
        }
        assertAssembles(items, directory);
    }

    @Test
    void neighboursShareAPool() {
        List<Item> body = List.of(LiteralLoad.of(0, Expression.of(0x12345678)), Plain.returnToCaller());
        Image image = link(Core.M0, List.of(new Routine(new Label("f"), body), new Routine(new Label("g"), body)));
        assertThat(image.flashUsed()).isEqualTo(4 + 4 + 4);
    }
}

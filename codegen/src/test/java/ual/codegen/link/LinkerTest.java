package ual.codegen.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import ual.codegen.assembly.Directive;
import ual.codegen.assembly.Encoding;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Site;
import ual.codegen.assembly.Symbol;
import ual.codegen.assembly.Symbol.Boundary;
import ual.codegen.assembly.Syntax;
import ual.codegen.link.Image.Memory;
import ual.codegen.link.Image.Part;
import ual.codegen.link.MemoryMap.Region;
import ual.ir.Data;
import ual.ir.Data.Section;
import ual.ir.Place;
import ual.ir.Program;

class LinkerTest {
    private static final MemoryMap FLASHED = new MemoryMap("chip", new Region(0, 1000), new Region(0x100, 0x200), 4);
    private static final MemoryMap LOADED = new MemoryMap("home", null, new Region(0x801, 0x1000), 1);
    private static final StackNeed NO_STACK = new StackNeed(0, 0);

    private final Program program = new Program();

    private record PlainSyntax(String commentMark) implements Syntax {
        @Override
        public List<String> prologue(int origin) {
            return List.of(".org " + hex(origin));
        }

        @Override
        public String hex(int value) {
            return "$" + Integer.toHexString(value);
        }

        @Override
        public String zeros(int count) {
            return ".res " + count;
        }

        @Override
        public String number(int size, int firstByte, String expression) {
            return ".word " + expression;
        }
    }

    /** One byte if its target is at most 10 bytes on, else three. */
    private record Hop(Label target) implements Item {
        @Override
        public int size(Site site) {
            return site.form() == 0 ? 1 : 3;
        }

        @Override
        public boolean reaches(Site site) {
            return site.form() > 0 || site.addressOf(target) - site.address() <= 10;
        }

        @Override
        public void encode(Site site, Encoding out) {
            out.add(site.addressOf(target), size(site));
        }

        @Override
        public List<String> print(Site site) {
            return List.of("hop " + site.nameOf(target));
        }
    }

    private Image link(MemoryMap map, StackNeed stack, Item... code) {
        Linker linker = new Linker(map, new PlainSyntax(";"), program.data());
        linker.addCode(new Label("code"), List.of(code));
        return linker.link(stack);
    }

    private Data data(String name, Section section, int alignment, byte[] contents) {
        Data data = program.addData(name, section, contents.length, alignment);
        data.setContents(contents);
        return data;
    }

    private static Item gap(int bytes) {
        return new Directive.Bytes(new byte[bytes]);
    }

    private static Item address(Symbol symbol) {
        return new Directive.Word(2, 0, Expression.of(symbol));
    }

    @Test
    void oneBranchGrowingPushesAnotherOutOfReach() {
        Label near = new Label();
        Label far = new Label();
        Image image = link(FLASHED, NO_STACK, new Hop(near), new Hop(far), gap(8), near, gap(2), far);
        assertThat(image.bytes()).hasSize(16).startsWith(14, 0, 0, 16, 0, 0);
        assertThat(link(FLASHED, NO_STACK, new Hop(near), gap(9), near).bytes()).startsWith(10, 0);
    }

    @Test
    void initialisedDataHasTheSameShapeInFlashAndInRam() {
        data("byte", Section.INITIALISED, 1, new byte[] {7});
        Data word = data("word", Section.INITIALISED, 4, new byte[] {1, 0, 0, 4});
        Data zeros = program.addData("zeros", Section.ZEROED, 5, 1);
        word.references().add(new Data.Reference(1, 2, 0, zeros.address().plus(1)));
        Image image = link(FLASHED, NO_STACK, address(Boundary.DATA_IMAGE), gap(1), address(Boundary.ZEROED_END));
        assertThat(image.bytes()).containsExactly(8, 0, 0, 0x10, 1, 0, 0, 0, 7, 0, 0, 0, 1, 9, 1, 4);
        assertThat(image.parts()).contains(new Part("word", Memory.RAM, 0x104, 4));
        assertThat(image.usage()).isEqualTo("flash 16 of 1,000 bytes, RAM 16 of 256 bytes");
    }

    @Test
    void withoutFlashDataFollowsTheImage() {
        Data zeros = program.addData("zeros", Section.ZEROED, 5, 1);
        Data value = data("value", Section.INITIALISED, 1, new byte[] {9});
        data("text", Section.ROM, 1, new byte[] {8});
        Image image = link(LOADED, NO_STACK, address(Symbol.of(value)), address(Symbol.of(zeros)));
        assertThat(OutputFormat.PRG.write(image, place -> "")).containsExactly(1, 8, 7, 8, 8, 8, 8, 9);
        assertThat(image.usage()).isEqualTo("RAM 12 of 2,047 bytes");
    }

    @Test
    void theImageSkipsWhatIsReservedAndDataTakesTheLargestGap() {
        program.addData("zeros", Section.ZEROED, 5, 1);
        Linker linker = new Linker(LOADED, new PlainSyntax(";"), program.data());
        linker.reserve(new Region(0x900, 0xA00));
        linker.reserve(new Region(0x804, 0x810));
        linker.addCode(new Label("first"), List.of(gap(2)));
        linker.addCode(new Label("second"), List.of(gap(2)));
        assertThat(linker.link(NO_STACK).parts())
                .contains(
                        new Part("first", Memory.RAM, 0x801, 2),
                        new Part("second", Memory.RAM, 0x810, 2),
                        new Part("zeros", Memory.RAM, 0xA00, 5));
    }

    @Test
    void theHeapAndTheStackShareWhatIsFree() {
        program.addData("heap", Section.HEAP, 16, 4);
        assertThat(link(FLASHED, new StackNeed(41, 0)).parts())
                .contains(
                        new Part("the heap", Memory.RAM, 0x100, 212),
                        new Part("the call stack", Memory.RAM, 0x1D4, 44));
        assertThat(link(FLASHED, new StackNeed(40, 1000)).parts())
                .contains(new Part("the heap", Memory.RAM, 0x100, 116));
        assertThat(link(FLASHED, new StackNeed(40, 20)).parts()).contains(new Part("the heap", Memory.RAM, 0x100, 196));
    }

    @Test
    void aProgramThatDoesNotFitIsToldItsLargestParts() {
        assertThatThrownBy(() -> link(FLASHED, NO_STACK, gap(1004))).hasMessageContaining("1,004 bytes of flash");
        program.addData("small", Section.ZEROED, 4, 1);
        program.addData("main.grid", Section.ZEROED, 2000, 1);
        assertThatThrownBy(() -> link(FLASHED, new StackNeed(20, 0)))
                .isInstanceOf(DoesNotFitException.class)
                .hasMessage("""
                        the program does not fit: it needs 2,024 bytes of RAM, and chip has 256
                        its largest parts:
                             2,000  main.grid
                                20  the call stack
                                 4  small""");
    }

    @Test
    void sizesThatOverflowAnIntegerStillDoNotFit() {
        program.addData("a", Section.ZEROED, Integer.MAX_VALUE, 1);
        program.addData("b", Section.ZEROED, Integer.MAX_VALUE, 1);
        assertThatThrownBy(() -> link(FLASHED, NO_STACK)).hasMessageContaining("4,294,967,296 bytes of RAM");
    }

    @Test
    void hexRecordsCarryChecksumsAndCrossSegments() {
        assertThat(IntelHex.write(0xFFFE, new byte[] {1, 2, (byte) 0xFF}))
                .isEqualTo(":02FFFE000102FE\n:020000040001F9\n:01000000FF00\n:00000001FF\n");
    }

    @Test
    void aUsersTextStaysText() {
        data("x\n.include", Section.ROM, 1, "a\"\n.error".getBytes(StandardCharsets.UTF_8));
        data("X .include", Section.ROM, 1, new byte[] {0});
        Image image = link(FLASHED, NO_STACK, new Directive.SourceLine(new Place("a\nb.ual", 3)));
        assertThat(image.listing(place -> "  print(1)\r.error \\").lines().map(String::strip))
                .contains("; a?b.ual:3  print(1)?.error \\ .", "x_include:")
                .anyMatch(line -> line.matches("X_include_\\d+:"))
                .noneMatch(line -> line.startsWith(".error") || line.startsWith(".include"));
    }
}

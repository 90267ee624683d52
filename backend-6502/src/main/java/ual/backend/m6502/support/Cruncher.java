package ual.backend.m6502.support;

import static ual.backend.m6502.isa.Mnemonic.ADC;
import static ual.backend.m6502.isa.Mnemonic.AND;
import static ual.backend.m6502.isa.Mnemonic.BCC;
import static ual.backend.m6502.isa.Mnemonic.BEQ;
import static ual.backend.m6502.isa.Mnemonic.BNE;
import static ual.backend.m6502.isa.Mnemonic.CLC;
import static ual.backend.m6502.isa.Mnemonic.CMP;
import static ual.backend.m6502.isa.Mnemonic.CPX;
import static ual.backend.m6502.isa.Mnemonic.DEC;
import static ual.backend.m6502.isa.Mnemonic.DEX;
import static ual.backend.m6502.isa.Mnemonic.DEY;
import static ual.backend.m6502.isa.Mnemonic.INC;
import static ual.backend.m6502.isa.Mnemonic.JMP;
import static ual.backend.m6502.isa.Mnemonic.JSR;
import static ual.backend.m6502.isa.Mnemonic.LDA;
import static ual.backend.m6502.isa.Mnemonic.LDX;
import static ual.backend.m6502.isa.Mnemonic.LDY;
import static ual.backend.m6502.isa.Mnemonic.LSR;
import static ual.backend.m6502.isa.Mnemonic.ORA;
import static ual.backend.m6502.isa.Mnemonic.PHA;
import static ual.backend.m6502.isa.Mnemonic.PLA;
import static ual.backend.m6502.isa.Mnemonic.RTS;
import static ual.backend.m6502.isa.Mnemonic.SBC;
import static ual.backend.m6502.isa.Mnemonic.SEC;
import static ual.backend.m6502.isa.Mnemonic.STA;
import static ual.backend.m6502.isa.Mnemonic.STY;
import static ual.backend.m6502.isa.Mnemonic.TYA;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.compress.compressors.lz4.BlockLZ4CompressorOutputStream;
import ual.backend.m6502.isa.Ca65Syntax;
import ual.backend.m6502.isa.Mode;
import ual.codegen.assembly.Directive;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.link.Image;
import ual.codegen.link.Linker;
import ual.codegen.link.MemoryMap;
import ual.codegen.link.StackNeed;

/**
 * Makes a program that unpacks itself.
 *
 * <p>The packed form is one LZ4 block: runs of a token, literal bytes, and the distance of a match, where the token's
 * two halves are the lengths and 15 means that more length bytes follow. The loader copies the unpacker to the room that
 * the board has for it, and the block to the top of the RAM. The unpacker writes the program back over the loader, and starts it.
 */
public final class Cruncher {
    private static final int LONGEST_LOADER = 0x200;
    private static final int SHORTEST_MATCH = 4;

    private final Computer computer;
    private final int origin;
    private final int top;
    private final int room;
    private final int length;
    private final int match;
    private final int from;
    private final int to;

    private Cruncher(Computer computer, Computer.Unpacker unpacker, MemoryMap map) {
        this.computer = computer;
        origin = map.origin();
        top = map.ram().end() & ~0xFF;
        room = unpacker.code().start();
        length = unpacker.zeroPage();
        match = length + 2;
        from = length + 4;
        to = length + 6;
    }

    /** The self-extracting program, unless it would be no smaller or the board has no room to unpack it in. */
    public static Optional<Image> crunch(Image program, Computer computer) {
        return Optional.ofNullable(computer.unpacker())
                .flatMap(unpacker -> new Cruncher(computer, unpacker, program.map()).crunch(program, unpacker.code()));
    }

    private Optional<Image> crunch(Image program, MemoryMap.Region code) {
        byte[] plain = program.bytes();
        byte[] packed = compress(plain);
        // Writing never overtakes reading if this much lies beyond the program: only literals' lengths expand.
        int margin = plain.length / 255 + 32;
        if (origin + Math.max(plain.length + margin, packed.length + LONGEST_LOADER) > top) {
            return Optional.empty();
        }
        byte[] unpacker = link(new MemoryMap("the unpacker's room", null, code, 1), unpacker())
                .bytes();
        Image crunched = link(program.map(), loader(unpacker, packed));
        return crunched.bytes().length < plain.length ? Optional.of(crunched) : Optional.empty();
    }

    private static byte[] compress(byte[] plain) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new BlockLZ4CompressorOutputStream(
                packed,
                BlockLZ4CompressorOutputStream.createParameterBuilder()
                        .tunedForCompressionRatio()
                        .build())) {
            out.write(plain);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return packed.toByteArray();
    }

    private static Image link(MemoryMap map, List<Item> items) {
        Linker linker = new Linker(map, new Ca65Syntax(), List.of());
        linker.addCode(new Label("crunched"), items);
        return linker.link(new StackNeed(0, 0));
    }

    private List<Item> loader(byte[] unpacker, byte[] packed) {
        Label unpackerBytes = new Label();
        Label end = new Label();
        CodeBuilder code = new CodeBuilder().immediate(LDX, unpacker.length);
        Label nextByte = code.here();
        code.with(LDA, Mode.ABSOLUTE_X, new Expression(unpackerBytes, -1));
        code.with(STA, Mode.ABSOLUTE_X, Expression.of(room - 1)).implied(DEX).to(BNE, nextByte);
        code.add(computer.covered() == null ? List.of() : computer.covered().open());

        // Whole pages from the last byte down, since the two places may overlap.
        code.point(from, Expression.of(end));
        code.point(to, Expression.of(top));
        code.immediate(LDX, (packed.length + 255) / 256).immediate(LDY, 0);
        Label nextPage = code.here();
        code.zeroPage(DEC, from + 1).zeroPage(DEC, to + 1);
        Label nextInPage = code.here();
        code.implied(DEY).through(LDA, from).through(STA, to).implied(TYA).to(BNE, nextInPage);
        code.implied(DEX).to(BNE, nextPage);

        code.point(from, Expression.of(top - packed.length));
        code.point(to, Expression.of(origin));
        code.with(JMP, Mode.ABSOLUTE, Expression.of(room));
        List<Item> items = new ArrayList<>(Startup.header(computer.launcher(), origin));
        items.addAll(code.items());
        items.addAll(List.of(unpackerBytes, new Directive.Bytes(unpacker), new Directive.Bytes(packed), end));
        return items;
    }

    /** Y stays 0 throughout. */
    private List<Item> unpacker() {
        Label read = new Label();
        Label readLength = new Label();
        Label addLength = new Label();
        Label copy = new Label();
        Label done = new Label();
        CodeBuilder code = new CodeBuilder();
        Label nextRun = code.here();
        code.to(JSR, read).implied(PHA, LSR, LSR, LSR, LSR).to(JSR, readLength);
        code.immediate(LDX, from).to(JSR, copy);
        code.implied(PLA).zeroPage(LDX, from + 1).immediate(CPX, top >> 8).to(BEQ, done);
        code.implied(PHA, SEC);
        for (int half = 0; half < 2; half++) {
            code.zeroPage(LDA, to + half)
                    .through(SBC, from)
                    .zeroPage(STA, match + half)
                    .to(JSR, read);
        }
        code.implied(PLA)
                .immediate(AND, 15)
                .to(JSR, readLength)
                .immediate(LDA, SHORTEST_MATCH)
                .to(JSR, addLength);
        code.immediate(LDX, match).to(JSR, copy).to(JMP, nextRun);
        code.mark(done)
                .add(computer.covered() == null ? List.of() : computer.covered().close());
        code.with(JMP, Mode.ABSOLUTE, Expression.of(Startup.entry(computer.launcher(), origin)));

        // Gives the next packed byte, and keeps the carry.
        code.mark(read).through(LDA, from);
        increment(code, Mode.ZERO_PAGE, from);
        Label back = code.here();
        code.implied(RTS);

        code.mark(readLength)
                .zeroPage(STA, length)
                .zeroPage(STY, length + 1)
                .immediate(CMP, 15)
                .to(BNE, back);
        Label more = code.here();
        code.to(JSR, read)
                .implied(PHA)
                .to(JSR, addLength)
                .implied(PLA)
                .immediate(CMP, 255)
                .to(BEQ, more)
                .implied(RTS);
        code.mark(addLength)
                .implied(CLC)
                .zeroPage(ADC, length)
                .zeroPage(STA, length)
                .to(BCC, back);
        code.zeroPage(INC, length + 1).implied(RTS);

        // Copies from the pointer that X names.
        Label noBorrow = new Label();
        code.mark(copy).zeroPage(LDA, length).to(BNE, noBorrow);
        code.zeroPage(ORA, length + 1).to(BEQ, back).zeroPage(DEC, length + 1);
        code.mark(noBorrow)
                .zeroPage(DEC, length)
                .with(LDA, Mode.INDIRECT_X, Expression.of(0))
                .through(STA, to);
        increment(code, Mode.ZERO_PAGE_X, 0);
        increment(code, Mode.ZERO_PAGE, to);
        return code.to(JMP, copy).items();
    }

    private static void increment(CodeBuilder code, Mode mode, int pointer) {
        Label noCarry = new Label();
        code.with(INC, mode, Expression.of(pointer)).to(BNE, noCarry);
        code.with(INC, mode, Expression.of(pointer + 1)).mark(noCarry);
    }
}

package ual.codegen.link;

import java.util.ArrayList;
import java.util.List;
import ual.codegen.assembly.Encoding;
import ual.codegen.assembly.Symbol;

/** Writes a 32-bit ELF executable: the image as its one segment, symbols as the listing names them, and DWARF. */
final class Elf {
    private static final int HEADER_BYTES = 52;
    private static final int SEGMENT_BYTES = 32;
    private static final int SECTION_BYTES = 40;
    private static final int SYMBOL_BYTES = 16;

    private static final int PROGBITS = 1;
    private static final int SYMTAB = 2;
    private static final int STRTAB = 3;
    private static final int NOBITS = 8;
    private static final int WRITABLE_IN_MEMORY = 3;
    private static final int EXECUTABLE_IN_MEMORY = 6;

    private static final int TEXT_SECTION = 1;
    private static final int RAM_SECTION = 2;
    private static final int STRINGS_SECTION = 4;

    private static final int LOCAL = 0x00;
    private static final int GLOBAL_OBJECT = 0x11;
    private static final int GLOBAL_FUNCTION = 0x12;

    private final Image image;
    private final Layout layout;
    private final FileIdentity identity;
    private final Encoding strings = new Encoding();
    private final Encoding symbols = new Encoding();
    private final Encoding body = new Encoding();
    private final Encoding sections = new Encoding();
    private boolean isInCode;

    private Elf(Image image) {
        this.image = image;
        layout = image.layout();
        identity = image.map().identity();
    }

    static byte[] write(Image image) {
        return new Elf(image).write();
    }

    private byte[] write() {
        name("");
        addSymbol("", 0, 0, LOCAL, 0);
        if (identity.isThumb()) {
            layout.pieces().forEach(this::addMappingSymbols);
        }
        int locals = symbols.size() / SYMBOL_BYTES;
        addGlobalSymbols();

        Dwarf dwarf = new Dwarf(image);
        MemoryMap.Region ram = image.map().ram();
        sections.addZeros(SECTION_BYTES);
        addSection(name(".text"), PROGBITS, EXECUTABLE_IN_MEMORY, image.origin(), image.bytes().length);
        addContents(image.bytes(), 0, 0, 0);
        addSection(name(".bss"), NOBITS, WRITABLE_IN_MEMORY, ram.start() + identity.elfRamOffset(), ram.size());
        addContents(new byte[0], 0, 0, 0);
        addSection(name(".symtab"), SYMTAB, 0, 0, symbols.size());
        addContents(symbols.toBytes(), STRINGS_SECTION, locals, SYMBOL_BYTES);
        List<Integer> names = new ArrayList<>();
        for (String title : List.of(".strtab", ".debug_abbrev", ".debug_info", ".debug_line")) {
            names.add(name(title));
        }
        List<byte[]> contents = List.of(strings.toBytes(), dwarf.abbreviations(), dwarf.information(), dwarf.lines());
        for (int i = 0; i < names.size(); i++) {
            addSection(names.get(i), i == 0 ? STRTAB : PROGBITS, 0, 0, contents.get(i).length);
            addContents(contents.get(i), 0, 0, 0);
        }

        Encoding file = header();
        file.add(body.toBytes());
        file.add(sections.toBytes());
        return file.toBytes();
    }

    private Encoding header() {
        Encoding out = new Encoding();
        out.add(new byte[] {0x7F, 'E', 'L', 'F', 1, 1, 1});
        out.addZeros(9);
        int executable = 2;
        addAll(out, 2, executable, identity.elfMachine());
        addAll(out, 4, 1, entry(), HEADER_BYTES, HEADER_BYTES + SEGMENT_BYTES + body.size(), identity.elfFlags());
        addAll(out, 2, HEADER_BYTES, SEGMENT_BYTES, 1, SECTION_BYTES, sections.size() / SECTION_BYTES, STRINGS_SECTION);
        int loaded = 1;
        int readAndExecute = 5;
        int size = image.bytes().length;
        addAll(
                out,
                4,
                loaded,
                HEADER_BYTES + SEGMENT_BYTES,
                image.origin(),
                image.origin(),
                size,
                size,
                readAndExecute,
                4);
        return out;
    }

    /** The first instruction in the image. */
    private int entry() {
        return layout.pieces().stream()
                .filter(Piece::isCode)
                .findFirst()
                .map(this::valueOf)
                .orElse(image.origin());
    }

    private int valueOf(Piece piece) {
        return layout.addressOf(piece.symbol()) + (piece.isCode() && identity.isThumb() ? 1 : 0);
    }

    private static void addAll(Encoding out, int width, int... values) {
        for (int value : values) {
            out.add(value, width);
        }
    }

    private int name(String text) {
        int offset = strings.size();
        strings.addText(text);
        return offset;
    }

    private void addSection(int name, int type, int flags, int address, int size) {
        addAll(sections, 4, name, type, flags, address, HEADER_BYTES + SEGMENT_BYTES + body.size(), size);
    }

    private void addContents(byte[] contents, int link, int info, int entryBytes) {
        addAll(sections, 4, link, info, 4, entryBytes);
        body.add(contents);
        body.addZeros(Math.floorMod(-contents.length, 4));
    }

    private void addSymbol(String title, int value, int size, int kind, int section) {
        addAll(symbols, 4, title.isEmpty() ? 0 : name(title), value, size);
        addAll(symbols, 2, kind, section);
    }

    /** These tell Arm's tools where instructions and data take turns. */
    private void addMappingSymbols(Piece piece) {
        layout.walk(piece, (index, item, site) -> {
            boolean isFirst = site.address() == image.origin();
            if (item.size(site) > 0 && (isFirst || Piece.isInstruction(item) != isInCode)) {
                isInCode = Piece.isInstruction(item);
                addSymbol(isInCode ? "$t" : "$d", site.address(), 0, LOCAL, TEXT_SECTION);
            }
        });
    }

    private void addGlobalSymbols() {
        for (Piece piece : layout.pieces()) {
            if (piece.size() > 0) {
                int kind = piece.isCode() ? GLOBAL_FUNCTION : GLOBAL_OBJECT;
                addSymbol(layout.nameOf(piece.symbol()), valueOf(piece), piece.size(), kind, TEXT_SECTION);
            }
        }
        for (Symbol symbol : layout.symbolsOutsideImage()) {
            int size = symbol instanceof Symbol.OfData datum ? datum.data().size() : 0;
            int address = layout.addressOf(symbol) + identity.elfRamOffset();
            addSymbol(layout.nameOf(symbol), address, size, GLOBAL_OBJECT, RAM_SECTION);
        }
    }
}

package ual.codegen.link;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import ual.codegen.assembly.Encoding;
import ual.ir.Place;

/** Writes DWARF 3: one unit, with its routines and the source line of each address. Files go by their bare names. */
final class Dwarf {
    private static final int VERSION = 3;
    private static final int ADDRESS_BYTES = 4;

    private static final int UNIT = 1;
    private static final int ROUTINE = 2;

    private static final int TAG_COMPILE_UNIT = 0x11;
    private static final int TAG_SUBPROGRAM = 0x2E;
    private static final int AT_NAME = 0x03;
    private static final int AT_STMT_LIST = 0x10;
    private static final int AT_LOW_PC = 0x11;
    private static final int AT_HIGH_PC = 0x12;
    private static final int AT_PRODUCER = 0x25;
    private static final int FORM_ADDR = 0x01;
    private static final int FORM_DATA4 = 0x06;
    private static final int FORM_STRING = 0x08;

    private static final int COPY = 1;
    private static final int ADVANCE_PC = 2;
    private static final int ADVANCE_LINE = 3;
    private static final int SET_FILE = 4;
    private static final int END_SEQUENCE = 1;
    private static final int SET_ADDRESS = 2;

    /** An instruction length of 1, every row a statement, no use of the special opcodes, then the nine standard ones. */
    private static final List<Integer> LINE_PARAMETERS = List.of(1, 1, 0, 1, 10, 0, 1, 1, 1, 1, 0, 0, 0, 1);

    private final Image image;
    private final Layout layout;
    private final Map<String, Integer> files = new LinkedHashMap<>();
    private final Encoding program = new Encoding();

    Dwarf(Image image) {
        this.image = image;
        layout = image.layout();
        NavigableMap<Integer, Image.Origin> origins = image.origins();
        origins.values().removeIf(origin -> origin.place().equals(Place.NOWHERE));
        for (Piece piece : layout.pieces()) {
            int start = layout.addressOf(piece.symbol());
            SortedMap<Integer, Image.Origin> rows = origins.subMap(start, start + piece.size());
            if (!rows.isEmpty()) {
                addSequence(start, start + piece.size(), rows);
            }
        }
    }

    /** A routine's prologue counts as its first line. */
    private void addSequence(int start, int end, SortedMap<Integer, Image.Origin> rows) {
        addBytes(program, 0, 1 + ADDRESS_BYTES, SET_ADDRESS);
        program.add(start, ADDRESS_BYTES);
        int address = start;
        int line = 1;
        if (rows.firstKey() > start) {
            line = addRow(0, line, rows.values().iterator().next().place());
        }
        for (Map.Entry<Integer, Image.Origin> row : rows.entrySet()) {
            line = addRow(row.getKey() - address, line, row.getValue().place());
            address = row.getKey();
        }
        addOperation(ADVANCE_PC, end - address);
        addBytes(program, 0, 1, END_SEQUENCE);
    }

    private int addRow(int distance, int lastLine, Place place) {
        addOperation(ADVANCE_PC, distance);
        addOperation(SET_FILE, files.computeIfAbsent(place.file(), file -> files.size() + 1));
        addOperation(ADVANCE_LINE, place.line() - lastLine);
        addBytes(program, COPY);
        return place.line();
    }

    /** A natural number in signed LEB128 is also right when read as unsigned. */
    private void addOperation(int opcode, int operand) {
        addBytes(program, opcode);
        int rest = operand;
        while (rest < -0x40 || rest >= 0x40) {
            addBytes(program, rest | 0x80);
            rest >>= 7;
        }
        addBytes(program, rest & 0x7F);
    }

    private static void addBytes(Encoding out, int... bytes) {
        for (int each : bytes) {
            out.add(each, 1);
        }
    }

    byte[] abbreviations() {
        Encoding out = new Encoding();
        addBytes(out, UNIT, TAG_COMPILE_UNIT, 1, AT_PRODUCER, FORM_STRING, AT_STMT_LIST, FORM_DATA4);
        addBytes(out, AT_NAME, FORM_STRING, AT_LOW_PC, FORM_ADDR, AT_HIGH_PC, FORM_ADDR, 0, 0);
        addBytes(out, ROUTINE, TAG_SUBPROGRAM, 0);
        addBytes(out, AT_NAME, FORM_STRING, AT_LOW_PC, FORM_ADDR, AT_HIGH_PC, FORM_ADDR, 0, 0);
        addBytes(out, 0);
        return out.toBytes();
    }

    byte[] information() {
        Encoding out = new Encoding();
        out.add(VERSION, 2);
        out.add(0, 4);
        addBytes(out, ADDRESS_BYTES, UNIT);
        out.addText("ual");
        out.add(0, 4);
        addRange(out, image.map().board(), image.origin(), image.bytes().length);
        for (Piece piece : layout.pieces()) {
            if (piece.isCode()) {
                addBytes(out, ROUTINE);
                addRange(out, layout.nameOf(piece.symbol()), layout.addressOf(piece.symbol()), piece.size());
            }
        }
        addBytes(out, 0);
        return withLength(out);
    }

    private static void addRange(Encoding out, String name, int start, int size) {
        out.addText(name);
        out.add(start, ADDRESS_BYTES);
        out.add(start + size, ADDRESS_BYTES);
    }

    byte[] lines() {
        Encoding header = new Encoding();
        LINE_PARAMETERS.forEach(parameter -> addBytes(header, parameter));
        header.addText("");
        for (String file : files.keySet()) {
            header.addText(file);
            header.addZeros(3);
        }
        header.addText("");
        Encoding out = new Encoding();
        out.add(VERSION, 2);
        out.add(withLength(header));
        out.add(program.toBytes());
        return withLength(out);
    }

    private static byte[] withLength(Encoding contents) {
        Encoding out = new Encoding();
        out.add(contents.size(), 4);
        out.add(contents.toBytes());
        return out.toBytes();
    }
}

package ual.ir;

import java.util.ArrayList;
import java.util.List;

/** A block of memory that the linker places. */
public final class Data {
    public enum Section {
        /** Never written; in flash where there is one. */
        ROM,
        /** RAM that holds its contents at the start. */
        INITIALISED,
        /** RAM that is zero at the start. */
        ZEROED,
        /** RAM that starts as anything. */
        SCRATCH,
        /** The start of the RAM that data and the call stack leave: at least its size, and aligned to a word. */
        HEAP,
        /** The address just past the heap, aligned to a word. */
        HEAP_END
    }

    /** The {@code size} bytes at {@code at} are those of {@code target}, from its byte {@code firstByte} upwards. */
    public record Reference(int at, int size, int firstByte, Constant.Address target) {}

    private final String name;
    private final Section section;
    private final int alignment;
    private int size;
    private byte[] contents = new byte[0];
    private final List<Reference> references = new ArrayList<>();
    private boolean isScalar;
    private int fixedAddress = -1;

    /** Made by {@link Program#addData}. */
    Data(String name, Section section, int size, int alignment) {
        this.name = name;
        this.section = section;
        this.size = size;
        this.alignment = alignment;
    }

    public String name() {
        return name;
    }

    public Section section() {
        return section;
    }

    public int size() {
        return size;
    }

    public int alignment() {
        return alignment;
    }

    /** All the bytes of ROM or initialised data, with zeros where the references go; otherwise none. */
    public byte[] contents() {
        return contents.clone();
    }

    public void setContents(byte[] bytes) {
        contents = bytes.clone();
        size = bytes.length;
    }

    public List<Reference> references() {
        return references;
    }

    /** Only loads and stores at constant addresses reach it, so it may live in zero page or a register. */
    public boolean isScalar() {
        return isScalar;
    }

    public void markScalar() {
        isScalar = true;
    }

    /** Where the program wants it, or -1 if the linker may choose. */
    public int fixedAddress() {
        return fixedAddress;
    }

    public void fixAt(int address) {
        fixedAddress = address;
    }

    public Constant.Address address() {
        return new Constant.Address(this, 0);
    }
}

package ual.codegen.link;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import ual.codegen.assembly.Directive;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.ir.Data;

/** A routine or a datum in the image, with the form that each of its items has grown to. */
final class Piece {
    private final Symbol symbol;
    private final int alignment;
    private final List<Item> items;
    private final int[] forms;
    private int size;
    private int gap = -1;

    Piece(Symbol symbol, int alignment, List<? extends Item> items) {
        this.symbol = symbol;
        this.alignment = alignment;
        this.items = List.copyOf(items);
        forms = new int[items.size()];
    }

    /** The contents of ROM or initialised data. */
    static Piece of(Symbol symbol, Data data) {
        byte[] contents = Arrays.copyOf(data.contents(), data.size());
        List<Data.Reference> references = new ArrayList<>(data.references());
        references.sort(Comparator.comparingInt(Data.Reference::at));
        List<Item> items = new ArrayList<>();
        int done = 0;
        for (Data.Reference reference : references) {
            items.add(new Directive.Bytes(Arrays.copyOfRange(contents, done, reference.at())));
            items.add(new Directive.Word(reference.size(), reference.firstByte(), Expression.of(reference.target())));
            done = reference.at() + reference.size();
        }
        items.add(new Directive.Bytes(Arrays.copyOfRange(contents, done, contents.length)));
        return new Piece(symbol, data.alignment(), items);
    }

    Symbol symbol() {
        return symbol;
    }

    /** Puts it that many bytes after the piece before, whatever its alignment. */
    Piece after(int bytes) {
        gap = bytes;
        return this;
    }

    /** Its address, if the piece before ends there. */
    int startFrom(int end) {
        return gap < 0 ? (int) Sections.align(end, alignment) : end + gap;
    }

    List<Item> items() {
        return items;
    }

    static boolean isInstruction(Item item) {
        return !(item instanceof Directive || item instanceof Label);
    }

    boolean isCode() {
        return items.stream().anyMatch(Piece::isInstruction);
    }

    int form(int index) {
        return forms[index];
    }

    void lengthen(int index) {
        forms[index]++;
    }

    int size() {
        return size;
    }

    void setSize(int size) {
        this.size = size;
    }
}

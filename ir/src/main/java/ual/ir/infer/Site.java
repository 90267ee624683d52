package ual.ir.infer;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Range;

/** All the objects that one instruction makes, or one string literal, or one named stack; and what they ever hold. */
public final class Site {
    private final int id;
    private final Kind kind;
    private final @Nullable Constant constant;
    private final @Nullable Instruction allocation;
    private final @Nullable Function function;

    final Cell length = Cell.junction();
    final Cell limit = Cell.junction();
    final Cell elements = Cell.junction();
    final Cell keys = Cell.junction();
    final Cell otherFields = Cell.junction();
    final Cell anyField = Cell.junction();
    final SortedMap<String, Cell> fields = new TreeMap<>();
    final List<Cell> captures = new ArrayList<>();
    int code = -1;
    boolean isWritten;

    Site(
            int id,
            Kind kind,
            @Nullable Constant constant,
            @Nullable Instruction allocation,
            @Nullable Function function) {
        this.id = id;
        this.kind = kind;
        this.constant = constant;
        this.allocation = allocation;
        this.function = function;
    }

    /** The position in {@link Facts#sites}. */
    public int id() {
        return id;
    }

    public Kind kind() {
        return kind;
    }

    /** The text or the named stack; null if an instruction makes the objects. */
    public @Nullable Constant constant() {
        return constant;
    }

    /** Whether these are strings that lie in ROM, where equal ones are the same object. */
    public boolean isLiteral() {
        return constant instanceof Constant.Text || (allocation != null && allocation.op() == Op.CHARACTER);
    }

    public @Nullable Instruction allocation() {
        return allocation;
    }

    /** The function that holds the {@link #allocation}. */
    public @Nullable Function function() {
        return function;
    }

    /** What {@code #} can give. No stack or table may keep more items in memory than there are bytes of RAM. */
    public Range length() {
        return length.fact.range();
    }

    /** A stack's limit, in which -1 stands for none. */
    public Range limit() {
        return limit.fact.range();
    }

    /** An array's elements, a stack's items, a string's bytes, or what a table is given under integer keys. */
    public Fact elements() {
        return elements.fact;
    }

    /** The keys under which a table is given anything, constant ones included. */
    public Fact keys() {
        return keys.fact.only(Kinds.INTEGER.union(Kinds.STRING));
    }

    /**
     * A table's fields that some instruction names with a constant: what is stored through that constant, and nil unless
     * the constructor sets it. A read also sees the {@link #otherFields}.
     */
    public SortedMap<String, Fact> fields() {
        SortedMap<String, Fact> facts = new TreeMap<>();
        fields.forEach((name, cell) -> facts.put(name, cell.fact));
        return facts;
    }

    /** One of the {@link #fields}; null if nothing asks for it. */
    public @Nullable Fact field(String name) {
        Cell cell = fields.get(name);
        return cell == null ? null : cell.fact;
    }

    /** What a table is given under string keys that are not constants. */
    public Fact otherFields() {
        return otherFields.fact;
    }

    public List<Fact> captures() {
        return captures.stream().map(cell -> cell.fact).toList();
    }

    /** A function's code, or -1. */
    public int code() {
        return code;
    }

    /** Whether a SET or a PUSH can reach these objects. */
    public boolean isWritten() {
        return isWritten;
    }
}

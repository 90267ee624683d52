package ual.simulation.simulator;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import ual.codegen.assembly.Encoding;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Site;
import ual.codegen.assembly.Symbol;
import ual.codegen.assembly.Syntax;
import ual.codegen.check.State;

/** Memory that notes every access, for a simulated core or for a back end's semantics, and a place for one item. */
final class Bench extends State implements Site {
    final List<String> accesses = new ArrayList<>();
    private final Syntax syntax;

    Bench(int places, Syntax syntax) {
        super(new long[places], 0);
        this.syntax = syntax;
    }

    @Override
    public long load(long address, int bytes) {
        accesses.add("load " + bytes + " at " + address);
        return (address * 0x9E3779B97F4A7C15L) >>> (64 - 8 * bytes);
    }

    @Override
    public void store(long address, int bytes, long value) {
        accesses.add("store " + bytes + " at " + address + ": " + (value & ((1L << 8 * bytes) - 1)));
    }

    /** Flash with the item at 0. Every symbol is at 16. */
    byte[] flashWith(Item item) {
        Encoding out = new Encoding();
        item.encode(this, out);
        return Arrays.copyOf(out.toBytes(), 32);
    }

    /** A core lets only its own program at its registers. */
    static Field field(Object core, String name) throws ReflectiveOperationException {
        Field field = core.getClass().getDeclaredField(name);
        field.setAccessible(true);
        return field;
    }

    @Override
    public int address() {
        return 0;
    }

    @Override
    public int form() {
        return 0;
    }

    @Override
    public int addressOf(Symbol symbol) {
        return 16;
    }

    @Override
    public String nameOf(Symbol symbol) {
        return symbol.title();
    }

    @Override
    public Syntax syntax() {
        return syntax;
    }
}

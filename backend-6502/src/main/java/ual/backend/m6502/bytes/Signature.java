package ual.backend.m6502.bytes;

import org.jspecify.annotations.Nullable;
import ual.backend.m6502.inline.InlineCode;
import ual.backend.m6502.isa.Resource;

/**
 * What a caller knows of a routine. The first bytes of the parameters, and of the results, travel in A, X and Y, in that
 * order; the rest lie in the routine's window.
 */
public final class Signature {
    /** The address of a routine that is part of the program. */
    public static final int LINKED = -1;

    private final String name;
    private final int address;
    private final int parametersInRegisters;
    private final int resultsInRegisters;
    private @Nullable Signature cycle;
    private @Nullable InlineCode inline;
    private boolean keepsX;
    private boolean keepsY;

    public Signature(String name, int address, int parametersInRegisters, int resultsInRegisters) {
        this.name = name;
        this.address = address;
        this.parametersInRegisters = parametersInRegisters;
        this.resultsInRegisters = resultsInRegisters;
    }

    public static Signature of(InlineCode code, int parametersInRegisters, int resultsInRegisters) {
        Signature signature = new Signature("", LINKED, parametersInRegisters, resultsInRegisters);
        signature.inline = code;
        signature.setKept((code.changes() & Resource.X) == 0, (code.changes() & Resource.Y) == 0);
        return signature;
    }

    /** What replaces the call, if anything. */
    public @Nullable InlineCode inline() {
        return inline;
    }

    public String name() {
        return name;
    }

    /** Where it is in the machine's ROM, or {@link #LINKED}. */
    public int address() {
        return address;
    }

    public int parametersInRegisters() {
        return parametersInRegisters;
    }

    public int resultsInRegisters() {
        return resultsInRegisters;
    }

    /** Puts it in a cycle of routines that call one another, which one of them stands for. */
    public void joinCycle(Signature first) {
        cycle = first;
    }

    /** Whether a call from this to the other can lead back. */
    public boolean isInCycleWith(Signature other) {
        return cycle != null && cycle.equals(other.cycle);
    }

    public boolean keepsX() {
        return keepsX;
    }

    public boolean keepsY() {
        return keepsY;
    }

    /** Tells the callers that are selected later which index registers a call leaves alone. */
    public void setKept(boolean x, boolean y) {
        keepsX = x;
        keepsY = y;
    }
}

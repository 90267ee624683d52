package ual.codegen.machine;

import java.util.ArrayList;
import java.util.List;

/** A function before allocation. Its first block is the entry, and no block's successor. */
public final class MachineFunction {
    /** Two registers that are best neighbours. */
    public record Pair(Virtual low, Virtual high) {}

    private final String name;
    private final List<MachineBlock> blocks = new ArrayList<>();
    private final List<Virtual> parameters = new ArrayList<>();
    private final List<Pair> suggestedPairs = new ArrayList<>();
    private int registerCount;
    private boolean isRare;

    public MachineFunction(String name) {
        this.name = name;
    }

    public String name() {
        return name;
    }

    public List<MachineBlock> blocks() {
        return blocks;
    }

    /** The back end adds one for each register's worth of each parameter. */
    public List<Virtual> parameters() {
        return parameters;
    }

    public Virtual newRegister() {
        return new Virtual(registerCount++);
    }

    public int registerCount() {
        return registerCount;
    }

    /** Asks for the two to be one of {@link RegisterFile#pairs} where that costs nothing. */
    public void suggestPair(Virtual low, Virtual high) {
        suggestedPairs.add(new Pair(low, high));
    }

    public List<Pair> suggestedPairs() {
        return suggestedPairs;
    }

    public boolean isRare() {
        return isRare;
    }

    public void markRare() {
        isRare = true;
    }
}

package ual.codegen.check;

/**
 * The {@link Terms} in a CPU's places, which are its registers and flags, and a hash of all that the world outside them
 * has seen.
 */
public class State {
    private final long[] places;
    private final int first;
    private long history;

    /** Its places are those of the array from the first on. */
    public State(long[] places, int first) {
        this.places = places;
        this.first = first;
    }

    public final long get(int place) {
        return places[first + place];
    }

    public final void set(int place, long term) {
        places[first + place] = term;
    }

    /** Shows the world something, which the other version of the code must show at this point too. */
    public final void show(long term) {
        history = Terms.mix(history, term);
    }

    /** Gives a place what the world answers to all that it has seen. */
    public final void receive(int place) {
        set(place, Terms.of(place, history, 0));
    }

    /** Gives a place what nothing may depend on: it differs between the two versions of the code. */
    public final void spoil(int place) {
        set(place, Terms.of(place, history, first + 1));
    }

    public long load(long address, int bytes) {
        show(Terms.of(-bytes, address, 0));
        return Terms.of(-1, history, 0);
    }

    public void store(long address, int bytes, long value) {
        show(Terms.of(bytes, address, value));
    }

    final long history() {
        return history;
    }

    final void beginBlock(int block) {
        history = Terms.mix(block, 0);
    }
}

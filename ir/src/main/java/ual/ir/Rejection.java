package ual.ir;

import java.util.List;

/** An error in the user's program that only shows after lowering. */
public final class Rejection extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient Place place;
    private final transient List<String> notes;

    public Rejection(Place place, String message, List<String> notes) {
        super(message);
        this.place = place;
        this.notes = List.copyOf(notes);
    }

    public Place place() {
        return place;
    }

    /** Further lines for the user, such as a hint. */
    public List<String> notes() {
        return notes;
    }
}

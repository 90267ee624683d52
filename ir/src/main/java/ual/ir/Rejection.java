package ual.ir;

import java.util.List;

/** An error in the user's program that only shows after lowering. */
public final class Rejection extends RuntimeException {
    private static final long serialVersionUID = 1;

    public enum Reason {
        /** It would be wrong on every target. */
        MISTAKE,
        /** It uses a function that this target lacks. */
        UNAVAILABLE,
        /** A part of it is beyond a limit of the chips. */
        TOO_LARGE
    }

    private final Reason reason;
    private final transient Place place;
    private final transient List<String> notes;

    public Rejection(Place place, String message, List<String> notes) {
        this(Reason.MISTAKE, place, message, notes);
    }

    public Rejection(Reason reason, Place place, String message, List<String> notes) {
        super(message);
        this.reason = reason;
        this.place = place;
        this.notes = List.copyOf(notes);
    }

    public Reason reason() {
        return reason;
    }

    public Place place() {
        return place;
    }

    /** Further lines for the user, such as a hint. */
    public List<String> notes() {
        return notes;
    }
}

package ual.ir;

/** The source line that an instruction came from, for listings. {@code file} is a base name. */
public record Place(String file, int line) {
    public static final Place NOWHERE = new Place("", 0);

    /** Whether it is in one of the user's files, and not in the runtime's. */
    public boolean isUsers() {
        return line > 0 && !file.startsWith("runtime/");
    }
}

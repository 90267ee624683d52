package ual.ir;

/**
 * How a load or store reaches memory: little-endian, at a multiple of the width if {@link Machine#wordBytes} is 4.
 *
 * @param type the width, and how a load extends
 * @param offset added to the address
 * @param region accesses in two regions never overlap, unless one is {@link #ANYWHERE}
 * @param range what a load can give, within the type's
 */
public record Access(Type type, int offset, Space space, String region, Range range) implements Attribute {
    public static final String ANYWHERE = "*";

    /** The region of a volatile access that is known to reach no device. It may still overlap any other. */
    public static final String PLAIN = "plain";

    public enum Space {
        RAM,
        /** Never changes; in program memory where {@link Machine#hasSeparateRom}. */
        ROM,
        /**
         * Happens once, whole and in order with the other volatile accesses, and touches no other address. It never
         * overlaps an access of another space.
         */
        VOLATILE
    }

    public static Access of(Type type, Space space) {
        return new Access(type, 0, space, ANYWHERE, type.range());
    }

    public Access at(int newOffset) {
        return new Access(type, newOffset, space, region, range);
    }

    public boolean mayOverlap(Access other) {
        return space == other.space
                && (space == Space.VOLATILE
                        || region.equals(other.region)
                        || region.equals(ANYWHERE)
                        || other.region.equals(ANYWHERE));
    }
}

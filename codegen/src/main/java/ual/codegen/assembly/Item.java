package ual.codegen.assembly;

import java.util.List;

/**
 * An instruction, a label or a directive.
 *
 * <p>An item may have several forms, numbered from 0, each longer than the one before: a short branch, then a branch
 * round a jump. The linker starts every item in form 0 and moves it up for as long as it does not reach.
 */
public interface Item {
    /** The number of bytes. It may depend on the site's form and address, but not on a symbol. */
    int size(Site site);

    /** Whether the site's form will do. The last form always answers yes. */
    default boolean reaches(Site site) {
        return true;
    }

    /** Writes exactly {@link #size} bytes. */
    void encode(Site site, Encoding out);

    /** The lines, not indented, from which an outside assembler makes the same bytes. */
    List<String> print(Site site);
}

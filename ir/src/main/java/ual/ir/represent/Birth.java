package ual.ir.represent;

import org.jspecify.annotations.Nullable;
import ual.ir.Operand;
import ual.ir.infer.Site;

/**
 * The making of an object.
 *
 * @param row which of the site's static objects it is, if the site makes {@link Rows}; otherwise it is the next
 */
record Birth(Site site, @Nullable Operand row) {}

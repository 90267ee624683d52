/** From the resolved tree, and the runtime's packages, to the IR. */
@NullMarked
package ual.frontend.lower;

import org.jspecify.annotations.NullMarked;

/** Runs the IR at any level, and checks each promise that it makes, so that a wrong pass is caught where it acts. */
@NullMarked
package ual.ir.eval;

import org.jspecify.annotations.NullMarked;

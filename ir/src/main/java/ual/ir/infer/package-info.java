/** What can be known of a whole program without running it: kinds, ranges, allocation sites and reachability. */
@NullMarked
package ual.ir.infer;

import org.jspecify.annotations.NullMarked;

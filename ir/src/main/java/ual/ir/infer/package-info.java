/** What can be known of a whole program without running it: kinds, ranges, allocation sites and reachability. */
package ual.ir.infer;

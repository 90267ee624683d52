/**
 * Random programs, and the shrinking of one that shows a fault.
 *
 * <p>A program is built as a tree of {@link ual.testbench.generator.Fragment fragments} of source text. Each expression
 * has a sort, a private type that the language lacks, so that a program runs for long without a fault of its own. Loops
 * and recursion are bounded by construction. Each program uses only a random subset of the features: a program of
 * integers alone meets optimisations that one tagged value would turn off.
 */
package ual.testbench.generator;

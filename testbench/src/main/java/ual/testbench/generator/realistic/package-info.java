/**
 * Random programs that look like real ones, and whose values the optimiser can see and bound.
 *
 * <p>Each integer has {@link ual.testbench.generator.realistic.Bounds bounds} that the generator keeps true. So it can
 * test a value against what it may really be, compute under a guard what only the guard keeps in range, and index
 * without a mask. A program has a few {@link ual.testbench.generator.realistic.Thing things}, such as a queue or a list of
 * records. Each offers values and steps, which are composed at random with arithmetic, guards and loops.
 */
package ual.testbench.generator.realistic;

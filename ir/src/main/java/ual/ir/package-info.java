/**
 * One SSA form carries a program from the front end to the back ends. Blocks take parameters in place of phis, and an
 * instruction has any number of results. There are no use lists: a pass collects what it wants to replace in a {@link
 * ual.ir.Substitution} and applies it in one sweep.
 *
 * <p>A program goes down three {@link ual.ir.Level levels}; {@link ual.ir.Op} says what each instruction means and
 * where it may stand.
 */
package ual.ir;

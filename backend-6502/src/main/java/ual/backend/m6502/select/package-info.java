/**
 * From steps to instructions, by searching for the cheapest use of A, X, Y and the flags. {@link
 * ual.backend.m6502.select.Selection} is the way in. Cells still have no addresses afterwards.
 */
package ual.backend.m6502.select;

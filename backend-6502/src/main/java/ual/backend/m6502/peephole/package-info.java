/**
 * Optimisations on finished instructions, by data flow. A routine is a list of labels and instructions; {@link
 * ual.backend.m6502.peephole.Peephole} is the way in.
 */
package ual.backend.m6502.peephole;

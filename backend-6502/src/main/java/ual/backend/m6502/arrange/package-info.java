/**
 * Passes on steps that make them fit an accumulator machine, and take them out of SSA form. {@link
 * ual.backend.m6502.arrange.Arrangement} lists them in order.
 */
package ual.backend.m6502.arrange;

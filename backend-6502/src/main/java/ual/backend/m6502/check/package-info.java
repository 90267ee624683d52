/**
 * Checks of the back end's own work, for builds that verify. Each runs a routine before and after a stage, on models that
 * share nothing with that stage, and throws {@link java.lang.IllegalStateException} at a difference.
 */
package ual.backend.m6502.check;

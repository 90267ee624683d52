/** Inline assembly: its text becomes instructions of the one table. */
package ual.backend.m6502.inline;

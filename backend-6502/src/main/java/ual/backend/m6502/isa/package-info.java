/** The machine: one table that encodes, prints and prices the NMOS 6502's instructions. */
package ual.backend.m6502.isa;

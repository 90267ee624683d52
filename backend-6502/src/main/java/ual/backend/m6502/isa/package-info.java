/** The machine: one table that encodes, prints and prices the NMOS 6502's instructions, and the C64's addresses. */
package ual.backend.m6502.isa;

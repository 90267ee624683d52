/** The documented instructions of the NMOS 6502: one table that encodes, prints and prices them. */
package ual.backend.m6502.isa;

/**
 * The back end for the 6502. {@code Generator} lists the stages, each a package: split into
 * bytes, arrange, select, place, peephole.
 */
package ual.backend.m6502;

/**
 * Instruction selection, by bytes. A value is a list of sources, lowest first, so a byte that is constant or a copy of
 * another costs nothing, and one that nothing reads is dropped by the allocator with all that computes it.
 */
package ual.backend.avr.select;

/**
 * The form between the IR and 6502 instructions: three-address steps on single bytes, with the carry flag explicit and
 * no registers yet. It starts as SSA, and stops being so in {@code ual.backend.m6502.arrange}.
 */
package ual.backend.m6502.bytes;

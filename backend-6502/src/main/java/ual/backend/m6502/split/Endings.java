package ual.backend.m6502.split;

import ual.backend.m6502.bytes.Signature;

/** The routines that end the program, and that start it again. */
public record Endings(Signature leave, Signature restart) {}

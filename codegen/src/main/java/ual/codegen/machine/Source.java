package ual.codegen.machine;

/** What an instruction can read. */
public sealed interface Source permits Virtual, Immediate {}

package ual.codegen.machine;

/** A virtual register, numbered within its function. */
public record Virtual(int number) implements Source {}

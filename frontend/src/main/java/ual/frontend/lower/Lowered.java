package ual.frontend.lower;

import ual.ir.Program;
import ual.ir.RuntimeLibrary;

/**
 * What lowering gives.
 *
 * @param program at the dynamic level, in SSA form
 * @param runtime links raw functions into the program
 * @param detachedRuntime links raw functions, with the host's board, into a program of their own: for the evaluator
 */
public record Lowered(Program program, RuntimeLibrary runtime, RuntimeLibrary detachedRuntime) {}

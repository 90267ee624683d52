package ual.frontend.lower;

import java.util.SortedMap;
import ual.ir.Program;
import ual.ir.RuntimeLibrary;

/**
 * What lowering gives.
 *
 * @param program at the dynamic level, in SSA form
 * @param runtime links raw functions into the program
 * @param detachedRuntime links raw functions, with the host's board, into a program of their own: for the evaluator
 * @param files the name of each source file, with one char for each byte, by the location before its first line
 */
public record Lowered(
        Program program, RuntimeLibrary runtime, RuntimeLibrary detachedRuntime, SortedMap<Integer, String> files) {}

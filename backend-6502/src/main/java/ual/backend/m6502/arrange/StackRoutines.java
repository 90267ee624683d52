package ual.backend.m6502.arrange;

import ual.backend.m6502.bytes.Signature;

/**
 * The routines for a frame that is too large for the hardware stack.
 *
 * @param stash moves the top {@link #CHUNK} bytes of the hardware stack to the call stack in RAM
 * @param unstash moves them back
 */
public record StackRoutines(Signature stash, Signature unstash) {
    public static final int CHUNK = 24;
}

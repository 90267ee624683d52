/**
 * From the IR to steps on bytes. A wide value becomes a list of sources, low byte first, so a byte that is constant
 * folds at once and one that nothing reads is dropped later. Multiplying and dividing are built of the same steps.
 */
package ual.backend.m6502.split;

/**
 * Functions on real registers, as graphs of blocks: their frames, the peepholes and their layout. {@link
 * ual.backend.armthumb.flow.Finishing} lists the passes.
 */
package ual.backend.armthumb.flow;

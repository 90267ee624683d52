/** The back end for the Cortex-M0, and the micro:bit. {@link ual.backend.armthumb.Generator} shows the whole of it. */
package ual.backend.armthumb;

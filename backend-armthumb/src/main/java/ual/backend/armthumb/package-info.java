/** The back end for the Cortex-M, and its boards. {@link ual.backend.armthumb.Generator} shows the whole of it. */
package ual.backend.armthumb;

/** Warnings about faults that can be seen in the resolved tree. */
package ual.frontend.check;

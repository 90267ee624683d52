/** Gets a compiled program to a real machine: through avrdude, a USB drive, or a Commodore disk. */
package ual.simulation.flash;

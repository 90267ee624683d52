/** Drivers for VICE, simavr and QEMU, on this machine or in a container. */
package ual.simulation.emulator;

/** The instructions of ARMv6-M and a few of ARMv7-M, as items for the linker. */
package ual.backend.armthumb.instruction;

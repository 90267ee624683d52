/** The instructions of ARMv6-M, as items for the linker. */
package ual.backend.armthumb.instruction;

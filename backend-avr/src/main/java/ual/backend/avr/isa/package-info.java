/** The AVR's instructions as items for the linker. {@link ual.backend.avr.isa.Opcode} is the one table of them. */
package ual.backend.avr.isa;

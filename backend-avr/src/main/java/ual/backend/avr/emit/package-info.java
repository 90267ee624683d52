/** From allocated steps to a list of instructions: transfers, calls, stack checks, start-up and peepholes. */
package ual.backend.avr.emit;

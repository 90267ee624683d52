/** The code that no function of the program stands for: its start and end, interrupts, and the call stack in RAM. */
package ual.backend.m6502.support;

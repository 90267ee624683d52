/** The code that no function of the program stands for: the C64's start and end, and the call stack in RAM. */
package ual.backend.m6502.support;

/**
 * The back end for the AVR: selection by bytes, the shared register allocator, then emission. It keeps no frames: spills
 * go to static slots, and the call stack holds only return addresses and what is saved around calls.
 */
package ual.backend.avr;

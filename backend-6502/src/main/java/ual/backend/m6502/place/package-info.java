/** Gives cells and small data their addresses, in zero page as far as it goes. */
package ual.backend.m6502.place;

/** Passes that fit a program to its {@link ual.ir.infer.Facts}. Each leaves those facts out of date. */
package ual.ir.specialise;

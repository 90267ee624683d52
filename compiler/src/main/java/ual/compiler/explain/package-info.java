/** Tells the author of a program what the compiler made of it, and why. */
package ual.compiler.explain;

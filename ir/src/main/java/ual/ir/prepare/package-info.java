/** Takes a program from the memory level, through the ranged one, to what a back end receives. */
package ual.ir.prepare;

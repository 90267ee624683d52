/** Takes a program from the memory level to what a back end receives. {@link ual.ir.prepare.Preparation} lists the steps. */
package ual.ir.prepare;

/** Chooses Thumb instructions, on virtual registers, for a program at the machine level. */
package ual.backend.armthumb.select;

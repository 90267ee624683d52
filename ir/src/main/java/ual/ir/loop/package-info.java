/** Optimisations of loops, at the memory level. */
package ual.ir.loop;

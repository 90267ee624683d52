/** Optimisations of loads, stores and globals, at the memory level. */
package ual.ir.memory;

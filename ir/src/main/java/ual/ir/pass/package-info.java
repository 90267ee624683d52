/** General optimisations, for the dynamic level and the memory level alike. */
package ual.ir.pass;

/** The passes on a routine's jumps and branches, for every CPU that {@link ual.codegen.flow.Control} describes. */
package ual.codegen.flow;

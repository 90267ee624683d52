/** Stack promotion: the cells of ual's stacks become SSA values wherever their depth is known. */
package ual.ir.stack;

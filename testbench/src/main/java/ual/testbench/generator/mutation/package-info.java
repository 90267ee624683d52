/** Real programs with a few random changes, after which they are still valid and still end. */
package ual.testbench.generator.mutation;

/** The benchmarks, measured beside their twins in C. */
package ual.testbench.race;

/** One program, one answer: sets what the interpreter does against what the compiled program does. */
package ual.testbench.difftest;

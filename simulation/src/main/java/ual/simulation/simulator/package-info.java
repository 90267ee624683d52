/**
 * Cycle-counting models of the three boards. They load finished files and decode instructions on their own, so that a
 * mistake in an assembler's tables cannot hide. They are stricter than silicon: RAM starts as garbage, and what a
 * correct program never does stops the run with an explanation.
 */
package ual.simulation.simulator;

/** Where a run spent its cycles. */
package ual.simulation.profile;

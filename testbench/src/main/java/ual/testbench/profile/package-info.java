/** Where a run spent its cycles. */
package ual.testbench.profile;

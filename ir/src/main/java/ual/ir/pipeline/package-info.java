/** The table of passes, their order, and what runs them. */
package ual.ir.pipeline;

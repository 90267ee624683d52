/** Checks that a program is well formed, so that a faulty pass is caught where it ran. */
package ual.ir.verify;

/** Identities that turn one instruction into something simpler. */
package ual.ir.rewrite;

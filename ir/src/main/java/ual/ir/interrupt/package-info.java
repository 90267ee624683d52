/** What keeps interrupt handlers and the code that they interrupt out of one another's way. */
package ual.ir.interrupt;

/** The public library, in Java. */
package ual.interpreter.library;

/**
 * Values at run time. An integer is an {@link Integer}, a string a {@link String} with one char for each byte or a {@link Draft}, an array
 * an {@code Object[]}, and nil is {@link Nil#NIL}, never null.
 */
package ual.interpreter.value;

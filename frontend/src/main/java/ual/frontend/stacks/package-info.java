/** The Stacks language, from text to the same resolved tree as ual. */
package ual.frontend.stacks;

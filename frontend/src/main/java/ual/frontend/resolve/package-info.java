/** From the syntax tree to the resolved tree: binds globals, packages and words, and removes the sugar. */
package ual.frontend.resolve;

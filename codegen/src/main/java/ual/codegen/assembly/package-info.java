/**
 * Machine code before it has addresses: lists of {@link ual.codegen.assembly.Item}s that refer to {@link
 * ual.codegen.assembly.Symbol}s. Each back end's instructions are items, and so are labels, data and comments.
 */
package ual.codegen.assembly;

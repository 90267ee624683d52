/**
 * The resolved tree: a program with every name bound and all sugar gone. The interpreter walks it and the lowering
 * translates it, and the comments here are the contract between the two.
 *
 * <p>A node evaluates its children in the order of its components, and only then checks them, unless it says
 * otherwise. A fault is reported at the line of the node's {@code at}. Operator chains and {@code elseif} chains are
 * lists, and the parser limits nesting, so a recursive walk is safe.
 */
package ual.frontend.tree;

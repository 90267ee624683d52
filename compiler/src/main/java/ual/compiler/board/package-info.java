/** Board directories: reading one into a {@link ual.codegen.Target}, and copying one out. */
package ual.compiler.board;

/** What the back ends share. A board is a {@link ual.codegen.Target}. */
package ual.codegen;

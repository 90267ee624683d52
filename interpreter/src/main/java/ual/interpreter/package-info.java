/** The reference interpreter: a plain walk of the resolved tree, which shares no code with the compiler's runtime. */
package ual.interpreter;

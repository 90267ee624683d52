/** The reference interpreter: a plain walk of the resolved tree, the library's included, which never sees the IR. */
package ual.interpreter;

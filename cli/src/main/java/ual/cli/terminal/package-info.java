/** The user's terminal: colour, line editing, and single keys. */
package ual.cli.terminal;

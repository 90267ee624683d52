/** The commands. Status 1 is a rejected program or a difference, 2 a wrong call, and 3 a fault in ual itself. */
package ual.cli;

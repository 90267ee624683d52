/** Errors and warnings, and how they are shown. */
package ual.frontend.diagnostic;

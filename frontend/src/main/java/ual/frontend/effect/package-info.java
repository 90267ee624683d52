/** The stack-effect checker. */
package ual.frontend.effect;

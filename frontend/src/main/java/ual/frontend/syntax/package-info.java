/** From text to a syntax tree in which locals are bound and every other name is still a name. */
package ual.frontend.syntax;

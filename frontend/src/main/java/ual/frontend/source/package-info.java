/** Source text: reading and decoding it, and places in it. */
package ual.frontend.source;

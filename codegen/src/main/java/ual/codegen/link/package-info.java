/** Gives code and data their addresses, and makes the image and the files that hold it. */
package ual.codegen.link;

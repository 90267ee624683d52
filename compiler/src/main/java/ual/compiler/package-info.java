/** From a resolved program to an image: the pipeline, the list of targets, and the Java API. */
package ual.compiler;

/**
 * A step of ual's own build, and no part of the jar that it works on. A compilation is over in half a second, of which the
 * JVM would spend a third on linking lambdas and the methods of records. This writes them out as plain classes and methods
 * beforehand, which class-data sharing can then archive.
 */
package ual.prelink;

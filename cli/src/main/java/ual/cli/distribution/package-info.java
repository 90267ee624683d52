/** A step of the build, which packs the archives that people install. */
package ual.cli.distribution;

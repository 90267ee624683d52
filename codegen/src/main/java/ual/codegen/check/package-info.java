/**
 * Proves that a late pass has kept a routine's meaning. A pass either rearranges the ways through the routine, which
 * {@link ual.codegen.check.SamePaths} checks, or the instructions along them, which {@link
 * ual.codegen.check.SameEffects} checks.
 */
package ual.codegen.check;

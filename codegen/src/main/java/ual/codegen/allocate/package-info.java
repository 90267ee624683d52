/** The register allocator of all back ends; {@link ual.codegen.allocate.Allocator} is the way in. */
package ual.codegen.allocate;

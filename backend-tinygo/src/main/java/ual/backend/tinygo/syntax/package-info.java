/** As much of Go's syntax as the back end writes, and how {@code gofmt} lays it out. */
@NullMarked
package ual.backend.tinygo.syntax;

import org.jspecify.annotations.NullMarked;

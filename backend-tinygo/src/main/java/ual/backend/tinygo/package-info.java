/** Go source, for Go and TinyGo, from the IR at the dynamic level. */
@NullMarked
package ual.backend.tinygo;

import org.jspecify.annotations.NullMarked;

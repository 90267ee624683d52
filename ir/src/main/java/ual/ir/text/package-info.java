/**
 * The IR as text, for listings and tests.
 *
 * <pre>{@code
 * level machine                                  ; dynamic if left out
 * overflow @tooDeep
 * code 1 = @thunk
 * global @count: any = nil
 * data @digits rom 3 = "01\0a"                   ; name, section, size; then "align 4" and "scalar" if wanted
 * data @links initialised 2 = "\00\00" ref(0, 2, 0, &digits+1)
 *
 * function @start() {                            ; the entry
 *   jump loop(0)
 * loop(%i: u8 0..2):
 *   %c: u8 = load u8 [rom +1 "region" 0..49] &digits, %i
 *   %q, %r = call @divide %c, 10
 *   %next: u8 = add %i, 1
 *   %more: u8 = ne %next, 3
 *   branch %more, again, done
 *   ...
 * }
 * }</pre>
 *
 * <p>A type that is left out is {@code i32}, and an access is to RAM, anywhere, unless its brackets say otherwise. The
 * other attributes look like {@code native "name" barrier}, {@code require WRONG_TYPE}, {@code is [NIL TABLE]} and {@code
 * switch [0 1] %v, zero, one, other}; the other constants like {@code "text"} and {@code stack("name", 8)}. {@code line
 * "main.ual" 3} gives the place of what follows. {@code assign $x, 1} and {@code %v = read $x} are turned into SSA form
 * as they are parsed.
 */
package ual.ir.text;

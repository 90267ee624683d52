/** What the library's ual source stands on: builtins, intrinsics, and the natives of the interpreter's board. */
package ual.interpreter.library;

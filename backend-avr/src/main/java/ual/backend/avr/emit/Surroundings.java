package ual.backend.avr.emit;

import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Label;
import ual.codegen.link.Linker;

/** What a routine needs to know of the whole program; {@link Routine} says what each part is. */
record Surroundings(Expression stackFloor, Label overflow, Label reset, Linker linker, Residents residents) {}

package ual.backend.armthumb.instruction;

import java.util.List;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Symbol;

/** Finished code, and the symbol at its start. */
public record Routine(Symbol symbol, List<Item> items) {}

package ual.backend.avr.emit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import ual.backend.avr.isa.Core;
import ual.backend.avr.isa.Jump;
import ual.backend.avr.isa.Literal;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Plain;
import ual.backend.avr.isa.Registers;
import ual.codegen.Board;
import ual.codegen.allocate.AllocatedFunction;
import ual.codegen.assembly.Directive;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.codegen.machine.Location;

/**
 * The vector table, and the code that enters and leaves each handler. A handler's window lies over those of the code that
 * it interrupts, so that code saves all of it: registers, flags and static slots.
 */
final class Interrupts {
    /** A handler, and where its vectors lead. */
    record Entry(Label label, AllocatedFunction handler, List<Location> saved) {}

    private final List<Entry> entries = new ArrayList<>();
    private final TreeMap<Integer, Symbol> vectors = new TreeMap<>();
    private final Core core;

    Interrupts(Map<String, AllocatedFunction> handlers, Board board, Core core) {
        this.core = core;
        handlers.forEach((name, handler) -> {
            List<Location> saved = new ArrayList<>();
            for (int register : handler.clobbers().with(Registers.SCRATCH_HIGH).toList()) {
                saved.add(new Location.Register(register));
            }
            for (int slot = 0; slot < handler.staticSlots(); slot++) {
                saved.add(new Location.StaticSlot(slot));
            }
            Entry entry = new Entry(new Label(name + "_interrupt"), handler, saved);
            entries.add(entry);
            board.vectorsOf(name).forEach(index -> vectors.put(index, entry.label()));
        });
    }

    List<Entry> entries() {
        return entries;
    }

    /** The most that an interrupt adds to the stack. Handlers do not nest. */
    int stackBytes(StackDepths depths) {
        int most = 0;
        for (Entry entry : entries) {
            int own = 2 * core.returnAddressBytes() + 2 + entry.saved().size();
            most = Math.max(most, own + depths.depthOf(entry.handler().function()));
        }
        return most;
    }

    /** It ends with the last vector in use. An interrupt that the program has turned on by itself restarts it. */
    List<Item> vectorTable(Symbol reset) {
        List<Item> items = new ArrayList<>();
        for (int index = 0; index <= (vectors.isEmpty() ? 0 : vectors.lastKey()); index++) {
            items.add(new Directive.Align(core.vectorBytes()));
            items.add(Jump.to(vectors.getOrDefault(index, reset)));
        }
        return items;
    }

    static void write(Entry entry, Symbol handler, Transfers transfers, Routine out) {
        out.add(Opcode.PUSH, Registers.SCRATCH);
        out.add(Opcode.IN, Registers.SCRATCH, Literal.of(Registers.STATUS));
        out.add(Opcode.PUSH, Registers.SCRATCH);
        transfers.save(entry.saved());
        out.add(new Jump(handler, true));
        transfers.restore(entry.saved());
        out.add(Opcode.POP, Registers.SCRATCH);
        out.add(Opcode.OUT, Registers.SCRATCH, Literal.of(Registers.STATUS));
        out.add(Opcode.POP, Registers.SCRATCH);
        out.add(Plain.of(Opcode.RETI));
    }
}

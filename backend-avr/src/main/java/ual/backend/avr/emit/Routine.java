package ual.backend.avr.emit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.backend.avr.isa.Literal;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Plain;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.codegen.flow.Line;
import ual.codegen.machine.MachineBlock;
import ual.ir.Data;
import ual.ir.Place;

/** The instructions of one routine, as they are written. */
public final class Routine {
    private final List<Line> lines = new ArrayList<>();
    private final List<Line> aside = new ArrayList<>();
    private final Map<MachineBlock, Label> labels = new HashMap<>();
    private final Surroundings surroundings;
    private Place place = Place.NOWHERE;

    Routine(Surroundings surroundings) {
        this.surroundings = surroundings;
    }

    public void add(Item item) {
        lines.add(new Line(item, place));
    }

    public void add(Opcode opcode, int d) {
        add(Plain.of(opcode, d));
    }

    public void add(Opcode opcode, int d, int r) {
        add(Plain.of(opcode, d, r));
    }

    public void add(Opcode opcode, int d, Literal k) {
        add(Plain.of(opcode, d, k));
    }

    /** Adds an item after the rest of the routine. */
    public void addAside(Item item) {
        aside.add(new Line(item, place));
    }

    public Label labelOf(MachineBlock block) {
        return labels.computeIfAbsent(block, unused -> new Label());
    }

    /** The lowest stack pointer at which a recursive call may be made. */
    public Expression stackFloor() {
        return surroundings.stackFloor();
    }

    /** Where to go when the stack pointer is below that. */
    public Label overflow() {
        return surroundings.overflow();
    }

    public Label reset() {
        return surroundings.reset();
    }

    /** The address of a datum that is initialised, zeroed or scratch. */
    public int addressOf(Data datum) {
        return surroundings.linker().ramAddress(Symbol.of(datum));
    }

    /** The register that holds the byte at an address for good, or -1. */
    public int registerAt(Expression address) {
        return surroundings.residents().registerAt(address);
    }

    void setPlace(Place place) {
        this.place = place;
    }

    List<Line> lines() {
        List<Line> all = new ArrayList<>(lines);
        all.addAll(aside);
        return all;
    }
}

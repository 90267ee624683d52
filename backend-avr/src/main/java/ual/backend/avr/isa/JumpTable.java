package ual.backend.avr.isa;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import ual.codegen.assembly.Encoding;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Site;
import ual.codegen.assembly.Symbol;

/**
 * Goes to the target whose index is in Z, through a table of jumps. If one must be long, all are. A table beyond the reach
 * of {@code ijmp} is entered by pushing its address and returning.
 */
public record JumpTable(List<Symbol> targets) implements Item {
    private static final int Z = Registers.Z;
    private static final List<String> PARTS = List.of("pm_lo8", "pm_hi8", "pm_hh8");
    private static final List<Plain> DOUBLING = List.of(Plain.of(Opcode.ADD, Z, Z), Plain.of(Opcode.ADC, Z + 1, Z + 1));

    /** In each form. A {@code subi} or {@code sbci} takes the next byte of the table's address. */
    private static final List<List<Plain>> DISPATCHES = List.of(
            dispatch(List.of(), List.of(Plain.of(Opcode.IJMP))),
            dispatch(DOUBLING, List.of(Plain.of(Opcode.IJMP))),
            dispatch(
                    DOUBLING,
                    List.of(
                            Plain.of(Opcode.PUSH, Z),
                            Plain.of(Opcode.PUSH, Z + 1),
                            Plain.of(Opcode.LDI, Z),
                            Plain.of(Opcode.SBCI, Z),
                            Plain.of(Opcode.PUSH, Z),
                            Plain.of(Opcode.RET))));

    @Override
    public int size(Site site) {
        return entry(site, targets.size()) - site.address();
    }

    @Override
    public boolean reaches(Site site) {
        for (int i = 0; i < targets.size() && site.form() == 0; i++) {
            if (!Jump.reaches(site, entry(site, i), targets.get(i))) {
                return false;
            }
        }
        return site.form() == 2 || entry(site, targets.size()) <= Core.INDIRECT_SPAN;
    }

    @Override
    public void encode(Site site, Encoding out) {
        int minusTable = -(entry(site, 0) / 2);
        for (Plain plain : DISPATCHES.get(site.form())) {
            plain.opcode().encode(plain.d(), plain.r(), takesAddress(plain) ? minusTable : 0, out);
            minusTable >>= takesAddress(plain) ? 8 : 0;
        }
        for (int i = 0; i < targets.size(); i++) {
            Jump.to(targets.get(i)).encode(site, entry(site, i), site.form() > 0, out);
        }
    }

    @Override
    public List<String> print(Site site) {
        List<String> lines = new ArrayList<>();
        Iterator<String> parts = PARTS.iterator();
        for (Plain plain : DISPATCHES.get(site.form())) {
            lines.add(plain.opcode().print(plain.d(), plain.r(), takesAddress(plain) ? parts.next() + "(-(1f))" : "0"));
        }
        lines.add("1:");
        targets.forEach(target -> lines.add(Jump.to(target).print(site, site.form() > 0)));
        return lines;
    }

    private static List<Plain> dispatch(List<Plain> before, List<Plain> after) {
        List<Plain> all = new ArrayList<>(before);
        all.addAll(List.of(Plain.of(Opcode.SUBI, Z), Plain.of(Opcode.SBCI, Z + 1)));
        all.addAll(after);
        return List.copyOf(all);
    }

    private static boolean takesAddress(Plain plain) {
        return plain.opcode() == Opcode.SUBI || plain.opcode() == Opcode.SBCI;
    }

    private static int entry(Site site, int index) {
        return site.address() + 2 * DISPATCHES.get(site.form()).size() + (site.form() > 0 ? 4 : 2) * index;
    }
}

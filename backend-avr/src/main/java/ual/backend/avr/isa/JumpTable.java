package ual.backend.avr.isa;

import java.util.ArrayList;
import java.util.List;
import ual.codegen.assembly.Encoding;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Site;
import ual.codegen.assembly.Symbol;

/** Goes to the target whose index is in Z, through a table of jumps. If one must be long, all are. */
public record JumpTable(List<Symbol> targets) implements Item {
    @Override
    public int size(Site site) {
        return entry(site, targets.size()) - site.address();
    }

    @Override
    public boolean reaches(Site site) {
        for (int i = 0; i < targets.size() && !isFar(site); i++) {
            if (!Jump.isNear(entry(site, i), site.addressOf(targets.get(i)), 12)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public void encode(Site site, Encoding out) {
        doubling(site).forEach(instruction -> instruction.encode(site, out));
        int minusTable = -(entry(site, 0) / 2);
        Opcode.SUBI.encode(Registers.Z, 0, minusTable, out);
        Opcode.SBCI.encode(Registers.Z + 1, 0, minusTable >> 8, out);
        Opcode.IJMP.encode(0, 0, 0, out);
        for (int i = 0; i < targets.size(); i++) {
            Jump.to(targets.get(i)).encode(site, entry(site, i), isFar(site), out);
        }
    }

    @Override
    public List<String> print(Site site) {
        List<String> lines = new ArrayList<>();
        doubling(site).forEach(instruction -> lines.addAll(instruction.print(site)));
        lines.add(Opcode.SUBI.print(Registers.Z, 0, "pm_lo8(-(1f))"));
        lines.add(Opcode.SBCI.print(Registers.Z + 1, 0, "pm_hi8(-(1f))"));
        lines.add(Opcode.IJMP.print(0, 0, ""));
        lines.add("1:");
        targets.forEach(target -> lines.add(Jump.to(target).print(site, isFar(site))));
        return lines;
    }

    private static boolean isFar(Site site) {
        return site.form() > 0;
    }

    private static List<Plain> doubling(Site site) {
        return isFar(site)
                ? List.of(
                        Plain.of(Opcode.ADD, Registers.Z, Registers.Z),
                        Plain.of(Opcode.ADC, Registers.Z + 1, Registers.Z + 1))
                : List.of();
    }

    private static int entry(Site site, int index) {
        return site.address() + (isFar(site) ? 10 + 4 * index : 6 + 2 * index);
    }
}

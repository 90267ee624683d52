package ual.backend.armthumb.instruction;

import static ual.backend.armthumb.instruction.Registers.PC;

import java.util.ArrayList;
import java.util.List;
import ual.codegen.assembly.Encoding;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Site;

/**
 * Jumps to the target whose index is in a low register, which it destroys. The table follows the code, and holds
 * distances from the jump: bytes if they are short and forward, then bytes that count halfwords, then signed halfwords,
 * then words.
 */
public record TableJump(int register, List<Label> targets) implements Item {
    private static final int BYTES = 0;
    private static final int DOUBLED_BYTES = 1;
    private static final int HALFWORDS = 2;

    public int greatestSize() {
        return 12 + (4 * targets.size());
    }

    private List<Plain> code(Site site) {
        Plain addPc = Plain.of(Form.ADD, register, PC);
        Plain twice = Plain.immediate(Form.LSLS_IMMEDIATE, register, register, 1);
        Plain jump = Plain.of(Form.ADD, PC, register);
        return switch (site.form()) {
            case BYTES -> List.of(addPc, load(Form.LDRB_OFFSET, 2), jump);
            case DOUBLED_BYTES -> List.of(addPc, load(Form.LDRB_OFFSET, 4), twice, jump);
            case HALFWORDS ->
                List.of(twice, addPc, load(Form.LDRH_OFFSET, 4), Plain.of(Form.SXTH, register, register), jump);
            default -> {
                // Either way the table is aligned, and lies 4 bytes past the pc that is added.
                Plain fill = Plain.of(Form.MOV, register, register);
                yield site.address() % 4 == 0
                        ? List.of(twice, twice, addPc, load(Form.LDR_OFFSET, 4), fill, jump)
                        : List.of(
                                Plain.immediate(Form.LSLS_IMMEDIATE, register, register, 2),
                                addPc,
                                load(Form.LDR_OFFSET, 4),
                                fill,
                                jump);
            }
        };
    }

    private Plain load(Form form, int offset) {
        return Plain.immediate(form, register, register, offset);
    }

    private static int entryBytes(Site site) {
        return site.form() < HALFWORDS ? 1 : site.form() == HALFWORDS ? 2 : 4;
    }

    private int tableBytes(Site site) {
        return ((entryBytes(site) * targets.size()) + 1) & ~1;
    }

    /** What pc reads as in the jump. */
    private int base(Site site) {
        return site.address() + (2 * code(site).size()) + 2;
    }

    @Override
    public int size(Site site) {
        return (2 * code(site).size()) + tableBytes(site);
    }

    @Override
    public boolean reaches(Site site) {
        int base = base(site);
        for (Label target : targets) {
            int distance = site.addressOf(target) - base;
            boolean fits =
                    switch (site.form()) {
                        case BYTES -> distance >= 0 && distance < 0x100;
                        case DOUBLED_BYTES -> distance >= 0 && distance < 0x200;
                        case HALFWORDS -> distance == (short) distance;
                        default -> true;
                    };
            if (!fits) {
                return false;
            }
        }
        return true;
    }

    private int entry(Site site, int base, Label target) {
        return (site.addressOf(target) - base) / (site.form() == DOUBLED_BYTES ? 2 : 1);
    }

    @Override
    public void encode(Site site, Encoding out) {
        code(site).forEach(instruction -> instruction.encode(site, out));
        int base = base(site);
        targets.forEach(target -> out.add(entry(site, base, target), entryBytes(site)));
        out.add(0, tableBytes(site) - (entryBytes(site) * targets.size()));
    }

    @Override
    public List<String> print(Site site) {
        List<String> lines = new ArrayList<>();
        code(site).forEach(instruction -> lines.add(instruction.toString()));
        for (int i = 0; i < targets.size(); i++) {
            int fromHere = (i * entryBytes(site)) - 2;
            String distance = site.nameOf(targets.get(i)) + "-." + (fromHere < 0 ? "" : "+") + fromHere;
            String entry = site.form() == DOUBLED_BYTES ? "(" + distance + ")/2" : distance;
            lines.add(site.syntax().number(entryBytes(site), 0, entry));
        }
        if (tableBytes(site) > entryBytes(site) * targets.size()) {
            lines.add(site.syntax().zeros(1));
        }
        return lines;
    }
}

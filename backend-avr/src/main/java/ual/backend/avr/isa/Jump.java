package ual.backend.avr.isa;

import java.util.List;
import ual.codegen.assembly.Encoding;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Site;
import ual.codegen.assembly.Symbol;

/** A jump or a call: relative where that reaches, else absolute. Either way it is one instruction. */
public record Jump(Symbol target, boolean isCall) implements Item {
    public static Jump to(Symbol target) {
        return new Jump(target, false);
    }

    /** Whether an instruction at the address reaches the target with a signed count of words in that many bits. */
    static boolean isNear(int address, int target, int bits) {
        int words = (target - address - 2) / 2;
        return words >= -(1 << (bits - 1)) && words < 1 << (bits - 1);
    }

    /** Whether a relative jump at the address reaches the target. */
    static boolean reaches(Site site, int address, Symbol target) {
        return !Core.at(site).hasLongJumps() || isNear(address, site.addressOf(target), 12);
    }

    @Override
    public int size(Site site) {
        return opcode(site.form() > 0).size();
    }

    @Override
    public boolean reaches(Site site) {
        return site.form() > 0 || reaches(site, site.address(), target);
    }

    @Override
    public void encode(Site site, Encoding out) {
        encode(site, site.address(), site.form() > 0, out);
    }

    @Override
    public List<String> print(Site site) {
        return List.of(print(site, site.form() > 0));
    }

    void encode(Site site, int address, boolean isFar, Encoding out) {
        opcode(isFar).encode(0, 0, (site.addressOf(target) - (isFar ? 0 : address + 2)) / 2, out);
    }

    String print(Site site, boolean isFar) {
        return opcode(isFar).print(0, 0, site.nameOf(target));
    }

    private Opcode opcode(boolean isFar) {
        if (isFar) {
            return isCall ? Opcode.CALL : Opcode.JMP;
        }
        return isCall ? Opcode.RCALL : Opcode.RJMP;
    }
}

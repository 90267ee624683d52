package ual.backend.avr.isa;

import java.util.List;
import ual.codegen.assembly.Encoding;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Site;

/** An instruction that has no target. Fields that it lacks are 0. */
public record Plain(Opcode opcode, int d, int r, Literal k) implements Item {
    public static Plain of(Opcode opcode) {
        return of(opcode, 0);
    }

    public static Plain of(Opcode opcode, int d) {
        return of(opcode, d, 0);
    }

    public static Plain of(Opcode opcode, int d, int r) {
        return new Plain(opcode, d, r, Literal.NONE);
    }

    public static Plain of(Opcode opcode, int d, Literal k) {
        return new Plain(opcode, d, 0, k);
    }

    @Override
    public int size(Site site) {
        return opcode.size();
    }

    @Override
    public void encode(Site site, Encoding out) {
        opcode.encode(d, r, k.valueAt(site), out);
    }

    @Override
    public List<String> print(Site site) {
        return List.of(opcode.print(d, r, k.textAt(site)));
    }
}

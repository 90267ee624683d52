package ual.backend.avr.isa;

import java.util.List;
import ual.codegen.assembly.Encoding;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Site;
import ual.codegen.machine.RegisterSet;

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

    public RegisterSet writes() {
        RegisterSet written = opcode.writesRegister() ? RegisterSet.of(d) : RegisterSet.NONE;
        if (opcode == Opcode.MOVW || opcode == Opcode.ADIW || opcode == Opcode.SBIW) {
            written = written.with(d + 1);
        } else if (opcode.effect() == Opcode.Effect.MULTIPLIES) {
            written = RegisterSet.of(Registers.SCRATCH, Registers.SCRATCH_HIGH);
        } else if (opcode.steppedPointer() >= 0) {
            written = written.with(opcode.steppedPointer()).with(opcode.steppedPointer() + 1);
        }
        return written;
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

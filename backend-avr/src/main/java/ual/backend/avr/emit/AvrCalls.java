package ual.backend.avr.emit;

import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.backend.avr.isa.Jump;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Plain;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.flow.Outlining;

/** What may move into a subroutine: not what uses the stack, nor what a device may want at an exact cycle. */
final class AvrCalls implements Outlining.Calls {
    private static final Set<Opcode> FIXED = EnumSet.of(
            Opcode.PUSH,
            Opcode.POP,
            Opcode.IN,
            Opcode.OUT,
            Opcode.SBI,
            Opcode.CBI,
            Opcode.NOP,
            Opcode.WDR,
            Opcode.SEI,
            Opcode.CLI,
            Opcode.SLEEP);
    private static final Set<Opcode> SKIPS =
            EnumSet.of(Opcode.SBIC, Opcode.SBIS, Opcode.CPSE, Opcode.SBRC, Opcode.SBRS);

    @Override
    public int movableSize(Item item) {
        if (!(item instanceof Plain plain)
                || plain.opcode().effect() == Opcode.Effect.CONTROLS
                || FIXED.contains(plain.opcode())
                || skips(item)) {
            return 0;
        }
        boolean isDevice = (plain.opcode() == Opcode.LDS || plain.opcode() == Opcode.STS)
                && plain.k().value().isNumber();
        return isDevice ? 0 : plain.opcode().size();
    }

    @Override
    public @Nullable Item asJump(Item item) {
        return item instanceof Jump jump && jump.isCall() ? Jump.to(jump.target()) : null;
    }

    @Override
    public boolean skips(Item item) {
        return item instanceof Plain plain && SKIPS.contains(plain.opcode());
    }

    @Override
    public Item call(Label target) {
        return new Jump(target, true);
    }

    @Override
    public Item giveBack() {
        return Plain.of(Opcode.RET);
    }

    @Override
    public int callSize() {
        return Opcode.RCALL.size();
    }

    @Override
    public int returnSize() {
        return Opcode.RET.size();
    }
}

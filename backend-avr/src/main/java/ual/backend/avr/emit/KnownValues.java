package ual.backend.avr.emit;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.backend.avr.isa.Branch;
import ual.backend.avr.isa.Literal;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Plain;
import ual.backend.avr.isa.Registers;
import ual.codegen.flow.Line;
import ual.codegen.machine.RegisterSet;

/** Follows what the registers hold from one label to the next, to drop moves and loads of what is there already. */
final class KnownValues {
    private static final Literal ZERO = Literal.of(0);

    /** Equal contents are equal objects: a literal, or a token for a value that is not known. */
    private final Object[] contents = new Object[32];

    private KnownValues() {
        forget(Registers.ANY);
    }

    static List<Line> dropRedundantLoads(List<Line> lines) {
        KnownValues known = new KnownValues();
        List<Line> out = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            Line line = lines.get(i);
            if (line.item() instanceof Plain plain) {
                int pair = i + 1 < lines.size() && lines.get(i + 1).item() instanceof Plain next
                        ? known.pairHolding(plain, next)
                        : -1;
                if (pair >= 0) {
                    known.run(plain);
                    known.run((Plain) lines.get(++i).item());
                    out.add(line.with(Plain.of(Opcode.MOVW, plain.d() & ~1, pair)));
                    continue;
                }
                if (!known.run(plain)) {
                    continue;
                }
            } else if (!(line.item() instanceof Branch)) {
                known.forget(Registers.ANY);
            }
            out.add(line);
        }
        return out;
    }

    /** If the two load the halves of a pair with constants that another pair holds, that pair; otherwise -1. */
    private int pairHolding(Plain first, Plain second) {
        Object one = constantOf(first);
        Object other = constantOf(second);
        if (one == null
                || other == null
                || (first.d() ^ second.d()) != 1
                || (one.equals(contents[first.d()]) && other.equals(contents[second.d()]))) {
            return -1;
        }
        for (int pair = 0; pair < contents.length; pair += 2) {
            if (one.equals(contents[pair + first.d() % 2]) && other.equals(contents[pair + second.d() % 2])) {
                return pair;
            }
        }
        return -1;
    }

    private static @Nullable Literal constantOf(Plain plain) {
        return plain.opcode() == Opcode.LDI
                ? plain.k()
                : plain.equals(Plain.of(Opcode.MOV, plain.d(), Registers.ZERO)) ? ZERO : null;
    }

    /** Says whether the instruction changes anything. */
    private boolean run(Plain plain) {
        if (plain.opcode() != Opcode.MOV && plain.opcode() != Opcode.LDI) {
            forget(plain.writes());
            return true;
        }
        Object before = contents[plain.d()];
        contents[plain.d()] = plain.opcode() == Opcode.MOV ? contents[plain.r()] : plain.k();
        return !before.equals(contents[plain.d()]);
    }

    private void forget(RegisterSet registers) {
        for (long rest = registers.first(); rest != 0; rest &= rest - 1) {
            contents[Long.numberOfTrailingZeros(rest)] = new Object();
        }
        contents[Registers.ZERO] = ZERO;
    }
}

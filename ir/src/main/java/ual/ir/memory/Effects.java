package ual.ir.memory;

import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.ir.Access;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Program;
import ual.ir.graph.CallGraph;

/** A snapshot of which globals and regions of RAM each instruction may read and write, through all that it calls. */
public final class Effects {
    /** Sets of places, which {@link Effects} numbers. */
    public static final class Footprint {
        private final BitSet reads = new BitSet();
        private final BitSet writes = new BitSet();

        private void add(Footprint other) {
            reads.or(other.reads);
            writes.or(other.writes);
        }
    }

    /** Touched by an access to anywhere. */
    private static final int EVERY_REGION = 0;
    /** Touched by each access to RAM, and by natives. */
    private static final int SOME_REGION = 1;

    /** Touched by a barrier. */
    private static final int EVERYTHING = 2;

    private final Map<Object, Integer> numbers = new HashMap<>();
    private final Map<Function, Footprint> functions = new HashMap<>();

    public Effects(Program program) {
        for (List<Function> component : new CallGraph(program).components()) {
            Footprint shared = new Footprint();
            component.forEach(function -> shared.add(of(function.blocks())));
            component.forEach(function -> functions.put(function, shared));
        }
    }

    /** Whether it is a load or store of RAM or of a global. */
    public static boolean isOrdinaryAccess(Instruction instruction) {
        return instruction.attribute() instanceof Global
                || (instruction.attribute() instanceof Access access && access.space() == Access.Space.RAM);
    }

    public Footprint of(Collection<Block> blocks) {
        Footprint footprint = new Footprint();
        blocks.forEach(block -> block.instructions().forEach(instruction -> add(footprint, instruction)));
        return footprint;
    }

    public Footprint of(Instruction instruction) {
        Footprint known = instruction.op() == Op.CALL ? functions.get((Function) instruction.attribute()) : null;
        if (known != null) {
            return known;
        }
        Footprint footprint = new Footprint();
        add(footprint, instruction);
        return footprint;
    }

    /** The place is a {@link Global} or an {@link Access}. */
    public boolean mayWrite(Footprint footprint, Attribute place) {
        return touches(footprint.writes, place);
    }

    public boolean mayRead(Footprint footprint, Attribute place) {
        return touches(footprint.reads, place);
    }

    private boolean touches(BitSet places, Attribute place) {
        if (places.get(EVERYTHING)) {
            return true;
        }
        if (!(place instanceof Access access)) {
            return places.get(number(place));
        }
        if (access.space() != Access.Space.RAM) {
            return access.space() == Access.Space.VOLATILE;
        }
        return places.get(EVERY_REGION)
                || places.get(access.region().equals(Access.ANYWHERE) ? SOME_REGION : number(access.region()));
    }

    private void add(Footprint footprint, Instruction instruction) {
        BitSet places = instruction.op().effect() == Op.Effect.READS ? footprint.reads : footprint.writes;
        if (instruction.attribute() instanceof Function callee) {
            Footprint inner = functions.get(callee);
            if (inner != null && instruction.op() == Op.CALL) {
                footprint.add(inner);
            } else if (inner != null) {
                // Nothing goes on after a failed check, so it does not matter what the handler writes.
                footprint.reads.or(inner.reads);
            }
        } else if (instruction.attribute() instanceof Global global) {
            places.set(number(global));
        } else if (instruction.attribute() instanceof Access access && access.space() == Access.Space.RAM) {
            places.set(SOME_REGION);
            places.set(access.region().equals(Access.ANYWHERE) ? EVERY_REGION : number(access.region()));
        } else if (instruction.op() == Op.NATIVE) {
            int reach = instruction.isBarrier() ? EVERYTHING : SOME_REGION;
            footprint.reads.set(reach);
            footprint.writes.set(reach);
        }
    }

    private int number(Object place) {
        return numbers.computeIfAbsent(place, key -> EVERYTHING + 1 + numbers.size());
    }
}

package ual.ir.specialise;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Program;
import ual.ir.graph.CallGraph;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/** The globals and objects that each function can read or write, itself or through what it calls. */
final class Reach {
    /** Reached by a barrier, and by recursion, across which nothing is worth keeping. */
    private static final int EVERYTHING = 0;

    private final Facts facts;
    private final Map<Object, Integer> numbers = new HashMap<>();
    private final Map<Function, BitSet> functions = new HashMap<>();

    /** No function values may be left. */
    Reach(Program program, Facts facts) {
        this.facts = facts;
        CallGraph calls = new CallGraph(program);
        for (Function function : calls.bottomUp()) {
            BitSet reached = new BitSet();
            if (calls.isRecursive(function)) {
                reached.set(EVERYTHING);
            } else {
                function.instructions().forEach(instruction -> add(reached, instruction));
            }
            functions.put(function, reached);
        }
    }

    /** Whether an instruction that has no {@link Slot} of its own may look at or change this one. */
    boolean mayTouch(Instruction instruction, Slot slot) {
        BitSet reached = new BitSet();
        add(reached, instruction);
        List<?> places = slot instanceof Slot.Part part
                ? part.containers().sites()
                : slot instanceof Slot.Length length
                        ? length.containers().sites()
                        : List.of(((Slot.Named) slot).global());
        return reached.get(EVERYTHING)
                || (!reached.isEmpty() && places.stream().anyMatch(place -> reached.get(number(place))));
    }

    private void add(BitSet reached, Instruction instruction) {
        Op op = instruction.op();
        BitSet inner = op == Op.CALL ? functions.get(instruction.callee()) : null;
        if (inner != null) {
            reached.or(inner);
        } else if (op == Op.CALL || instruction.isBarrier()) {
            reached.set(EVERYTHING);
        } else if (instruction.attribute() instanceof Global global) {
            reached.set(number(global));
        } else if (op == Op.GET
                || op == Op.SET
                || op == Op.LENGTH
                || op == Op.NEXT_KEY
                || op == Op.SET_BYTE
                || op == Op.COPY_BYTES) {
            for (Site site : facts.at(instruction, 0).sites()) {
                reached.set(number(site));
            }
        }
    }

    private int number(Object place) {
        return numbers.computeIfAbsent(place, key -> EVERYTHING + 1 + numbers.size());
    }
}

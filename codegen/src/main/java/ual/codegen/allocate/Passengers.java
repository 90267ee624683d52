package ual.codegen.allocate;

import java.util.BitSet;

/**
 * Finds the virtual registers that only carry a value from one place in memory to another, as the parameter of a join does for
 * a spilled variable. In a register, each costs a load and a store; in the same slot, nothing.
 */
final class Passengers {
    private final Body body;
    private final Variable[] variables;
    private final BitSet candidates = new BitSet();

    private Passengers(Body body, Variable[] variables) {
        this.body = body;
        this.variables = variables;
    }

    /** Sends them to memory, and says whether there were any. */
    static boolean follow(Body body, Variable[] variables) {
        return !body.inMemory.isEmpty() && new Passengers(body, variables).follow();
    }

    private boolean follow() {
        for (int i = 0; i < variables.length; i++) {
            Variable variable = variables[i];
            candidates.set(
                    i,
                    !variable.isOperand
                            && !variable.links.isEmpty()
                            && !body.inMemory.get(i)
                            && !body.exposed.get(i)
                            && !body.temporaries.get(i));
        }
        Ints work = new Ints();
        candidates.stream().forEach(work::add);
        while (work.size() > 0) {
            int register = work.removeLast();
            if (candidates.get(register) && gain(register, true) < 0) {
                candidates.clear(register);
                variables[register].links.forEach(link -> work.add(link.other(register)));
            }
        }
        boolean hasFound = false;
        while (!candidates.isEmpty()) {
            BitSet group = groupOf(candidates.nextSetBit(0));
            if (group.stream().mapToDouble(register -> gain(register, false)).sum() > 0) {
                body.inMemory.or(group);
                hasFound = true;
            }
            candidates.andNot(group);
        }
        return hasFound;
    }

    /** The traffic with memory that it would save by being there, less that which it would add. */
    private double gain(int register, boolean countsCandidates) {
        Variable variable = variables[register];
        double gain = -variable.traffic;
        for (Link link : variable.links) {
            int other = link.other(register);
            if (link.isPair()) {
                continue;
            }
            if (candidates.get(other)) {
                gain += countsCandidates ? 2 * link.weight() : link.weight();
            } else if (body.inMemory.get(other) && !variables[other].canRematerialise()) {
                gain += 2 * link.weight();
            }
        }
        return gain;
    }

    private BitSet groupOf(int first) {
        BitSet group = new BitSet();
        Ints work = new Ints();
        work.add(first);
        while (work.size() > 0) {
            int register = work.removeLast();
            if (candidates.get(register) && !group.get(register)) {
                group.set(register);
                for (Link link : variables[register].links) {
                    work.add(link.isPair() ? register : link.other(register));
                }
            }
        }
        return group;
    }
}

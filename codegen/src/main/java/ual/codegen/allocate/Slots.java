package ual.codegen.allocate;

import java.util.BitSet;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import ual.codegen.machine.Location;

/** Gives a slot to each virtual register that is in memory, and one slot to those that are copied to one another. */
final class Slots {
    private final Body body;
    private final Interference graph;
    private final boolean spillsToStack;

    /** For each register that needs a slot, all that will share it. */
    private final Map<Integer, BitSet> groups = new TreeMap<>();

    private int stackSlots;
    private int staticSlots;

    /** The graph is that of the registers in memory. */
    Slots(Body body, Interference graph, boolean spillsToStack) {
        this.body = body;
        this.graph = graph;
        this.spillsToStack = spillsToStack;
    }

    int stackSlots() {
        return stackSlots;
    }

    int staticSlots() {
        return staticSlots;
    }

    void assign(Location[] locations) {
        for (int i = body.inMemory.nextSetBit(0); i >= 0; i = body.inMemory.nextSetBit(i + 1)) {
            Variable variable = graph.variables[i];
            if (variable.canRematerialise() && !variable.isOperand && !body.exposed.get(i)) {
                locations[i] = Objects.requireNonNull(variable.constant);
            } else {
                groups.computeIfAbsent(i, unused -> new BitSet()).set(i);
            }
        }
        graph.links.stream()
                .filter(link -> !link.isPair() && groups.containsKey(link.first()) && groups.containsKey(link.second()))
                .sorted((a, b) -> Double.compare(b.weight(), a.weight()))
                .forEach(this::join);
        groups.forEach((register, group) -> {
            if (group.nextSetBit(0) == register) {
                Location slot = choose(group, isOnStack(register), locations);
                group.stream().forEach(member -> locations[member] = slot);
            }
        });
    }

    private boolean isOnStack(int register) {
        return spillsToStack && !body.exposed.get(register);
    }

    private void join(Link link) {
        BitSet first = Objects.requireNonNull(groups.get(link.first()));
        BitSet second = Objects.requireNonNull(groups.get(link.second()));
        BitSet smaller = first.cardinality() < second.cardinality() ? first : second;
        BitSet larger = smaller.get(link.first()) ? second : first;
        if (!first.get(link.second())
                && isOnStack(link.first()) == isOnStack(link.second())
                && smaller.stream().flatMap(this::neighboursOf).noneMatch(larger::get)) {
            larger.or(smaller);
            smaller.stream().forEach(member -> groups.put(member, larger));
        }
    }

    private IntStream neighboursOf(int register) {
        Ints neighbours = graph.variables[register].neighbours;
        return IntStream.range(0, neighbours.size()).map(neighbours::get);
    }

    private Location choose(BitSet group, boolean isOnStack, Location[] locations) {
        BitSet taken = new BitSet();
        group.stream().flatMap(this::neighboursOf).forEach(neighbour -> {
            if (isOnStack && locations[neighbour] instanceof Location.StackSlot slot) {
                taken.set(slot.index());
            } else if (!isOnStack && locations[neighbour] instanceof Location.StaticSlot slot) {
                taken.set(slot.index());
            }
        });
        if (isOnStack) {
            stackSlots = Math.max(stackSlots, taken.nextClearBit(0) + 1);
            return new Location.StackSlot(taken.nextClearBit(0));
        }
        group.stream()
                .forEach(member -> graph.variables[member].crossings.forEach(call -> taken.set(0, call.staticSlots())));
        staticSlots = Math.max(staticSlots, taken.nextClearBit(0) + 1);
        return new Location.StaticSlot(taken.nextClearBit(0));
    }
}

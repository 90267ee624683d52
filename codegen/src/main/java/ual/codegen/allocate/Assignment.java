package ual.codegen.allocate;

import java.util.BitSet;
import java.util.Map;
import ual.codegen.machine.Location;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.RegisterFile;

/**
 * Finds a location for each virtual register of a function, in rounds of {@link Colouring}.
 *
 * <p>A register that fails first has its operands isolated: each gets a temporary and a move, so that what is left of it
 * fits any register. If it fails again it goes to a slot, or is its constant. Each round coalesces afresh, which mends
 * what the pressure of the round before had split.
 */
final class Assignment {
    /** After this many rounds every operand is isolated, which bounds the rest. */
    private static final int PATIENCE = 8;

    /** The same for a function with more virtual registers than {@link #HUGE}, where a round takes long. */
    private static final int PATIENCE_IF_HUGE = 3;

    private static final int HUGE = 5000;

    final Body body;
    final Ints[] liveOut;
    private final Location[] locations;
    private final int stackSlots;
    private final int staticSlots;

    Assignment(
            MachineFunction function,
            RegisterFile file,
            Map<MachineFunction, Convention> conventions,
            boolean isRecursive) {
        body = new Body(function);
        new DeadCode(body, conventions).remove();
        body.isolate(new BitSet());
        int patience = body.registerCount > HUGE ? PATIENCE_IF_HUGE : PATIENCE;
        Interference graph = new Interference(body, file, conventions, isRecursive, body.inMemory);
        Colouring colouring;
        for (int round = 1; ; round++) {
            colouring = new Colouring(body, graph, file, isRecursive);
            BitSet failed = colouring.run();
            BitSet constrained = demote(failed, graph);
            boolean hasFreed = Passengers.follow(body, graph.variables);
            if (!constrained.isEmpty()) {
                if (round >= patience) {
                    constrained.set(0, body.registerCount);
                }
                body.isolate(constrained);
                graph = new Interference(body, file, conventions, isRecursive, body.inMemory);
            } else if ((!hasFreed && (failed.isEmpty() || !colouring.hasSplit())) || round > patience) {
                break;
            }
        }
        colouring.polish();
        liveOut = graph.liveOut;
        locations = new Location[body.registerCount];
        for (int i = 0; i < locations.length; i++) {
            if (colouring.registerOf(i) != Web.UNPLACED) {
                locations[i] = new Location.Register(colouring.registerOf(i));
            }
        }
        if (!body.inMemory.isEmpty()) {
            BitSet inRegisters = (BitSet) body.inMemory.clone();
            inRegisters.flip(0, body.registerCount);
            graph = new Interference(body, file, conventions, isRecursive, inRegisters);
        }
        Slots slots = new Slots(body, graph, file.spillsToStack());
        slots.assign(locations);
        stackSlots = slots.stackSlots();
        staticSlots = slots.staticSlots();
    }

    Location locationOf(int register) {
        return locations[register];
    }

    Location locationOf(Port port) {
        return port.isConstant() ? port.constant : locations[port.register];
    }

    int stackSlots() {
        return stackSlots;
    }

    int staticSlots() {
        return staticSlots;
    }

    /** Sends to memory the failed registers that can be there, and gives the others. */
    private BitSet demote(BitSet failed, Interference graph) {
        BitSet constrained = new BitSet();
        for (int i = failed.nextSetBit(0); i >= 0; i = failed.nextSetBit(i + 1)) {
            if (body.temporaries.get(i)) {
                throw new IllegalStateException(
                        "an operation of " + body.function.name() + " asks for more registers than there are");
            }
            (graph.variables[i].needsRegister ? constrained : body.inMemory).set(i);
        }
        return constrained;
    }
}

package ual.codegen.allocate;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import ual.codegen.machine.Location;
import ual.codegen.machine.MachineBlock;
import ual.codegen.machine.MachineFunction;
import ual.codegen.machine.MachineInstruction;
import ual.codegen.machine.RegisterFile;
import ual.codegen.machine.RegisterSet;
import ual.ir.graph.Components;

/**
 * Allocates the registers of a whole program, with no fixed calling convention.
 *
 * <p>Callees go first. A function's parameters and results are wherever its own allocation put them, and a call
 * destroys only what the callee and its callees write on their way to a return. A caller so keeps its values in the
 * registers and static slots beyond that window. The functions of a cycle share one window, and a call among them saves
 * what is live in it; so does any other call where that is cheaper than a spill.
 */
public final class Allocator {
    private final RegisterFile file;
    private final boolean isChecked;
    private final Map<MachineFunction, Convention> conventions = new HashMap<>();
    private final List<AllocatedFunction> allocated = new ArrayList<>();

    private Allocator(RegisterFile file, boolean isChecked) {
        this.file = file;
        this.isChecked = isChecked;
    }

    /**
     * Gives the functions and all that they call, callees first. Dead code is dropped, and so are parameters that nothing
     * reads, with their arguments.
     *
     * @param isChecked whether to prove each allocation right, as tests do
     */
    public static List<AllocatedFunction> allocate(
            List<MachineFunction> functions, RegisterFile file, boolean isChecked) {
        Allocator allocator = new Allocator(file, isChecked);
        Components<MachineFunction> components = new Components<>(functions, Allocator::callees);
        for (List<MachineFunction> component : components.bottomUp()) {
            allocator.allocate(component, components.isInCycle(component.get(0)));
        }
        return allocator.allocated;
    }

    private static Set<MachineFunction> callees(MachineFunction function) {
        Set<MachineFunction> callees = new LinkedHashSet<>();
        for (MachineBlock block : function.blocks()) {
            for (MachineInstruction instruction : block.instructions()) {
                if (instruction instanceof MachineInstruction.Call call) {
                    callees.add(call.callee());
                }
            }
        }
        return callees;
    }

    private void allocate(List<MachineFunction> component, boolean isRecursive) {
        List<Assignment> assignments = new ArrayList<>();
        List<RegisterSet> written = new ArrayList<>();
        RegisterSet kept = isRecursive ? file.keptInCycles() : RegisterSet.NONE;
        RegisterSet clobbers = RegisterSet.NONE;
        int staticSlots = 0;
        for (MachineFunction function : component) {
            Assignment assignment = new Assignment(function, file, conventions, isRecursive);
            if (function.isRare() && !isRecursive) {
                Convention passing = convention(assignment, RegisterSet.NONE, 0);
                kept = file.keptByRare()
                        .without(registersOf(passing.parameters().values()))
                        .without(registersOf(passing.results()));
            }
            assignments.add(assignment);
            written.add(written(assignment));
            clobbers = clobbers.union(written.get(written.size() - 1).without(kept));
            staticSlots = Math.max(staticSlots, assignment.staticSlots());
            for (MachineFunction callee : callees(function)) {
                Convention convention = conventions.get(callee);
                staticSlots = Math.max(staticSlots, convention == null ? 0 : convention.staticSlots());
            }
        }
        for (Assignment assignment : assignments) {
            conventions.put(assignment.body.function, convention(assignment, clobbers, staticSlots));
        }
        for (int i = 0; i < assignments.size(); i++) {
            finish(assignments.get(i), written.get(i).intersect(kept), isRecursive);
        }
    }

    private RegisterSet written(Assignment assignment) {
        Body body = assignment.body;
        RegisterSet written = RegisterSet.NONE;
        for (Port parameter : body.entry.ports()) {
            written = Rewriter.with(written, assignment.locationOf(parameter));
        }
        BitSet returning = body.returningBlocks();
        for (int block = returning.nextSetBit(0); block >= 0; block = returning.nextSetBit(block + 1)) {
            for (Node node : body.blocks.get(block)) {
                for (Port port : node.ports()) {
                    written = port.writes() ? Rewriter.with(written, assignment.locationOf(port)) : written;
                }
                if (node.kind() == Node.Kind.PERFORM) {
                    written = written.union(((MachineInstruction.Perform) body.origin(block, node)).clobbers());
                } else if (node.kind() == Node.Kind.CALL) {
                    Convention callee = conventions.get(body.callee(block, node));
                    written = callee == null ? written : written.union(callee.clobbers());
                }
            }
        }
        return written;
    }

    private static Convention convention(Assignment assignment, RegisterSet clobbers, int staticSlots) {
        Map<Integer, Location> parameters = new TreeMap<>();
        for (Port parameter : assignment.body.entry.ports()) {
            parameters.put(parameter.position, assignment.locationOf(parameter));
        }
        List<Location> results = new ArrayList<>();
        for (int i = 0; i < assignment.body.results.size(); i++) {
            results.add(assignment.locationOf(assignment.body.results.get(i)));
        }
        return new Convention(parameters, results, clobbers, staticSlots);
    }

    private void finish(Assignment assignment, RegisterSet kept, boolean isRecursive) {
        MachineFunction function = assignment.body.function;
        Convention convention = Objects.requireNonNull(conventions.get(function));
        RegisterSet owned = convention.clobbers().union(kept);
        Rewriter rewriter = new Rewriter(assignment, conventions, file.all(), owned);
        List<List<Rewriter.Traced>> traces = new ArrayList<>();
        Map<MachineBlock, List<Step>> blocks = new LinkedHashMap<>();
        for (MachineBlock block : function.blocks()) {
            List<Rewriter.Traced> trace = rewriter.rewrite(traces.size());
            traces.add(trace);
            List<Step> steps = new ArrayList<>(trace.size());
            trace.forEach(traced -> steps.add(traced.step()));
            blocks.put(block, steps);
        }
        if (isChecked) {
            new Checker(assignment.body, assignment.liveOut, traces, conventions, owned).check();
        }
        allocated.add(new AllocatedFunction(
                function,
                blocks,
                assignment.stackSlots(),
                convention.staticSlots(),
                registersOf(convention.parameters().values()),
                registersOf(convention.results()),
                convention.clobbers(),
                kept,
                isRecursive,
                register -> assignment.locationOf(register.number())));
    }

    private static RegisterSet registersOf(Iterable<Location> locations) {
        RegisterSet registers = RegisterSet.NONE;
        for (Location location : locations) {
            registers = Rewriter.with(registers, location);
        }
        return registers;
    }
}

package ual.ir.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.ir.Block;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Program;

/** A snapshot of who calls whom, from the program's roots. An {@link Op#APPLY} may call every function value. */
public final class CallGraph {
    /** A call or a check, and where it stands. */
    public record Call(Function caller, Block block, Instruction instruction) {}

    private final Program program;
    private final Map<Function, Set<Function>> callees = new HashMap<>();
    private final Map<Function, List<Call>> calls = new HashMap<>();
    private final Map<Function, Integer> componentNumbers = new HashMap<>();
    private final Components<Function> components;
    private final List<Function> bottomUp = new ArrayList<>();

    public CallGraph(Program program) {
        this.program = program;
        components = new Components<>(program.roots(), this::scan);
        for (List<Function> component : components.bottomUp()) {
            for (Function function : component) {
                componentNumbers.put(function, bottomUp.size());
            }
            bottomUp.addAll(component);
        }
    }

    /** The reachable functions, callees first except within a cycle. */
    public List<Function> bottomUp() {
        return bottomUp;
    }

    /** The same, with the functions that call one another together. */
    public List<List<Function>> components() {
        return components.bottomUp();
    }

    public boolean isReachable(Function function) {
        return componentNumbers.containsKey(function);
    }

    public Set<Function> callees(Function function) {
        return callees.getOrDefault(function, Set.of());
    }

    /** The direct calls only. */
    public List<Call> callsTo(Function function) {
        return calls.getOrDefault(function, List.of());
    }

    public boolean isRecursive(Function function) {
        return components.isInCycle(function);
    }

    /** Whether a call from the one to the other can lead back. */
    public boolean areInOneCycle(Function caller, Function callee) {
        return isRecursive(caller) && componentNumbers.getOrDefault(caller, -1).equals(componentNumbers.get(callee));
    }

    private Set<Function> scan(Function function) {
        Set<Function> found = new LinkedHashSet<>();
        for (Block block : function.blocks()) {
            for (Instruction instruction : block.instructions()) {
                Function callee = instruction.callee();
                if (callee != null) {
                    found.add(callee);
                    calls.computeIfAbsent(callee, f -> new ArrayList<>()).add(new Call(function, block, instruction));
                } else if (instruction.op() == Op.APPLY) {
                    found.addAll(program.functionValues().values());
                }
            }
        }
        callees.put(function, found);
        return found;
    }
}

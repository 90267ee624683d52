package ual.backend.avr.emit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import ual.codegen.allocate.AllocatedFunction;
import ual.codegen.allocate.Step;
import ual.codegen.machine.MachineFunction;
import ual.ir.graph.Components;

/** How deep the call stack gets. It holds only return addresses and what is saved around calls. */
final class StackDepths {
    private final int returnAddress;

    private final Map<MachineFunction, Integer> depths = new HashMap<>();
    private final Set<MachineFunction> returning = new HashSet<>();
    private final Set<MachineFunction> recursive = new HashSet<>();
    private int deepestRecursiveCall;
    private int deepestRecursiveFunction;

    /** Takes the functions with callees first. */
    StackDepths(List<AllocatedFunction> functions, int returnAddress) {
        this.returnAddress = returnAddress;
        Map<MachineFunction, List<MachineFunction>> callees = new HashMap<>();
        List<MachineFunction> all = new ArrayList<>();
        for (AllocatedFunction function : functions) {
            List<MachineFunction> called = new ArrayList<>();
            for (Step step : steps(function)) {
                if (step instanceof Step.Call call) {
                    called.add(call.callee());
                } else if (step instanceof Step.Return) {
                    returning.add(function.function());
                }
            }
            callees.put(function.function(), called);
            all.add(function.function());
            if (function.isRecursive()) {
                recursive.add(function.function());
            }
        }
        Map<MachineFunction, AllocatedFunction> allocated = new HashMap<>();
        functions.forEach(function -> allocated.put(function.function(), function));
        for (List<MachineFunction> component :
                new Components<>(all, function -> callees.getOrDefault(function, List.of())).bottomUp()) {
            int depth = 0;
            for (MachineFunction function : component) {
                depth = Math.max(depth, measure(Objects.requireNonNull(allocated.get(function))));
            }
            for (MachineFunction function : component) {
                depths.put(function, depth);
            }
            if (recursive.contains(component.get(0))) {
                deepestRecursiveFunction = Math.max(deepestRecursiveFunction, depth);
            }
        }
    }

    /** The most bytes that the function pushes before it makes a recursive call. */
    int depthOf(MachineFunction function) {
        return depths.getOrDefault(function, 0);
    }

    int deepest() {
        return Collections.max(depths.values());
    }

    /** The most bytes that are pushed from one stack check to the next; 0 if nothing recurses. */
    int margin() {
        return deepestRecursiveCall + deepestRecursiveFunction;
    }

    /** Whether a call of the function is a jump, as it never comes back. Endless recursion must still overflow. */
    boolean isJumpedTo(MachineFunction function) {
        return !returning.contains(function) && !recursive.contains(function);
    }

    private int measure(AllocatedFunction function) {
        int kept = function.kept().size();
        int depth = kept;
        int saved = 0;
        for (Step step : steps(function)) {
            if (step instanceof Step.Save save) {
                saved = save.locations().size();
            } else if (step instanceof Step.Perform perform) {
                depth = Math.max(
                        depth,
                        kept + ((Template) perform.operation()).expansion().stackBytes());
            } else if (step instanceof Step.Call call) {
                int pushed = kept + saved + (isJumpedTo(call.callee()) ? 0 : returnAddress);
                if (depths.containsKey(call.callee())) {
                    depth = Math.max(depth, pushed + depthOf(call.callee()));
                } else {
                    deepestRecursiveCall = Math.max(deepestRecursiveCall, pushed);
                }
                saved = 0;
            }
        }
        return depth;
    }

    private static List<Step> steps(AllocatedFunction function) {
        List<Step> steps = new ArrayList<>();
        function.blocks().values().forEach(steps::addAll);
        return steps;
    }
}

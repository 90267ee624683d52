package ual.ir.pass;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Data;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.graph.CallGraph;

/** Removes the functions, globals and data that the roots do not reach. A global that keeps its first value goes too. */
public final class UnusedSymbols {
    private final Program program;
    private final Set<Object> reached = new HashSet<>();
    private final Deque<Function> work = new ArrayDeque<>();
    private final Set<Global> changing = new HashSet<>();
    private final Map<Instruction, Block> globalAccesses = new LinkedHashMap<>();
    private final Set<Integer> codes = new TreeSet<>();
    private boolean applies;
    private boolean usesHeap;

    private UnusedSymbols(Program program) {
        this.program = program;
    }

    /** The same, and the handler of call stack overflows if nothing recurses any more. */
    public static void removeWithOverflowHandler(Program program) {
        CallGraph calls = new CallGraph(program);
        if (calls.bottomUp().stream().noneMatch(calls::isRecursive)) {
            program.setOverflowHandler(null);
        }
        remove(program);
    }

    public static void remove(Program program) {
        UnusedSymbols pass = new UnusedSymbols(program);
        program.roots().forEach(pass::reach);
        // A device finds these by their addresses.
        program.data().stream().filter(datum -> datum.fixedAddress() >= 0).forEach(pass.reached::add);
        while (!pass.work.isEmpty()) {
            pass.scan(pass.work.pop());
            if (pass.work.isEmpty() && pass.applies) {
                pass.codes.stream()
                        .map(program.functionValues()::get)
                        .filter(Objects::nonNull)
                        .forEach(pass::reach);
            }
        }
        program.functions().removeIf(function -> !pass.reached.contains(function));
        program.functionValues().keySet().removeIf(code -> !pass.applies || !pass.codes.contains(code));
        pass.replaceSteadyGlobals();
        program.data().removeIf(datum -> !pass.reached.contains(datum) && !(pass.usesHeap && isHeapBound(datum)));
    }

    /** The heap's two ends stay or go together. */
    private static boolean isHeapBound(Data datum) {
        return datum.section() == Data.Section.HEAP || datum.section() == Data.Section.HEAP_END;
    }

    private void reach(Function function) {
        if (reached.add(function)) {
            work.push(function);
        }
    }

    private void reachData(Operand operand) {
        if (!(operand instanceof Constant.Address address) || !reached.add(address.data())) {
            return;
        }
        Deque<Data> open = new ArrayDeque<>(List.of(address.data()));
        while (!open.isEmpty()) {
            Data datum = open.pop();
            usesHeap |= isHeapBound(datum);
            for (Data.Reference reference : datum.references()) {
                if (reached.add(reference.target().data())) {
                    open.push(reference.target().data());
                }
            }
        }
    }

    private void scan(Function function) {
        Consumer<Operand> reachData = this::reachData;
        for (Block block : function.blocks()) {
            for (Instruction instruction : block.instructions()) {
                instruction.forEachUse(reachData);
                applies |= instruction.op() == Op.APPLY;
                if (instruction.attribute() instanceof Function callee) {
                    reach(callee);
                } else if (instruction.attribute() instanceof Global global) {
                    globalAccesses.put(instruction, block);
                    reachData(global.initial());
                    if (instruction.op() == Op.SET_GLOBAL
                            && !instruction.operand(0).equals(global.initial())) {
                        changing.add(global);
                    }
                } else if (instruction.op() == Op.NEW_FUNCTION && instruction.operand(0) instanceof Constant.Int code) {
                    codes.add(code.value());
                }
            }
        }
    }

    private void replaceSteadyGlobals() {
        globalAccesses.forEach((access, block) -> {
            Global global = (Global) access.attribute();
            if (changing.contains(global)) {
                return;
            }
            if (access.op() == Op.GET_GLOBAL) {
                access.become(Op.COPY, global.initial());
            } else {
                block.instructions().remove(access);
            }
        });
        program.globals().removeIf(global -> !changing.contains(global));
    }
}

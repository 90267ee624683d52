package ual.codegen.machine;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import ual.ir.Block;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Program;
import ual.ir.graph.CallGraph;

/**
 * A machine function for each reachable function of a program, and in it an empty machine block for each block, with
 * its frequency and its successors, in the order of the edges.
 */
public final class MachineProgram {
    private final CallGraph calls;
    private final Map<Function, MachineFunction> functions = new LinkedHashMap<>();
    private final Map<Block, MachineBlock> blocks = new HashMap<>();

    public MachineProgram(Program program, Goal goal) {
        calls = new CallGraph(program);
        for (Function function : calls.bottomUp()) {
            MachineFunction outline = new MachineFunction(function.name());
            if (function.isRare()) {
                outline.markRare();
            }
            functions.put(function, outline);
            Frequencies frequencies = new Frequencies(function);
            for (Block block : function.blocks()) {
                double frequency = frequencies.of(block);
                // A byte costs the same in a loop as outside; the root keeps frequency as a tie-breaker.
                MachineBlock empty = new MachineBlock(goal == Goal.SIZE ? Math.pow(frequency, 1.0 / 16) : frequency);
                blocks.put(block, empty);
                outline.blocks().add(empty);
            }
            for (Block block : function.blocks()) {
                for (Edge edge : block.edges()) {
                    block(block).successors().add(block(edge.target()));
                }
            }
        }
    }

    public CallGraph calls() {
        return calls;
    }

    /** Callees first. */
    public List<MachineFunction> functions() {
        return List.copyOf(functions.values());
    }

    public MachineFunction function(Function function) {
        return Objects.requireNonNull(functions.get(function));
    }

    public MachineBlock block(Block block) {
        return Objects.requireNonNull(blocks.get(block));
    }
}

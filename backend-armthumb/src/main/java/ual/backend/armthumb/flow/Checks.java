package ual.backend.armthumb.flow;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import ual.codegen.assembly.Symbol;
import ual.codegen.check.Graph;
import ual.codegen.check.SameEffects;
import ual.codegen.check.SamePaths;

/** Runs the passes on a function and, if it is on, proves each right. */
final class Checks {
    private final boolean isOn;
    private final Code code;
    private final Symbol staticSlots;
    private OptionalInt frameBytes = OptionalInt.empty();
    private Graph<Object> last;

    Checks(boolean isOn, Code code, Symbol staticSlots) {
        this.isOn = isOn;
        this.code = code;
        this.staticSlots = staticSlots;
        last = snapshot();
    }

    /** For passes that change only the ways between the operations. */
    void samePaths(String name, Runnable passes) {
        Graph<Object> before = run(passes);
        SamePaths.check(before, last, name + " in " + code.symbol().title());
    }

    /** For passes that keep the blocks. */
    void sameEffects(String name, Runnable passes) {
        Graph<Object> before = run(passes);
        if (isOn && (frameBytes.isPresent() || !before.equals(last))) {
            ThumbSemantics semantics = new ThumbSemantics(code, staticSlots, frameBytes);
            SameEffects.check(
                    before, last, semantics, name + " in " + code.symbol().title());
        }
    }

    /** The next {@link #sameEffects} checks the frame. */
    void framed(int bytes) {
        frameBytes = OptionalInt.of(bytes);
        last = snapshot();
    }

    private Graph<Object> run(Runnable passes) {
        Graph<Object> before = last;
        passes.run();
        last = snapshot();
        return before;
    }

    private Graph<Object> snapshot() {
        Map<BasicBlock, Integer> numbers = new HashMap<>();
        List<BasicBlock> order = isOn ? code.blocks() : List.of();
        order.forEach(block -> numbers.put(block, numbers.size()));
        List<Graph.Block<Object>> blocks = new ArrayList<>(order.size());
        for (BasicBlock block : order) {
            List<Object> steps = new ArrayList<>(block.lines().size() + 1);
            block.lines().forEach(line -> steps.add(line.operation()));
            List<Object> conditions = List.of();
            if (block.exit() instanceof Exit.Fork fork) {
                conditions = List.of(fork.condition(), fork.condition().opposite());
            } else if (!(block.exit() instanceof Exit.Jump || block.exit() instanceof Exit.Unreachable)) {
                steps.add(block.exit());
            }
            List<Integer> successors = new ArrayList<>(block.successors().size());
            block.successors().forEach(successor -> successors.add(Objects.requireNonNull(numbers.get(successor))));
            blocks.add(new Graph.Block<>(steps, conditions, successors));
        }
        return new Graph<>(blocks);
    }
}

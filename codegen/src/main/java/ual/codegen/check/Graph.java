package ual.codegen.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.codegen.flow.Control;
import ual.codegen.flow.Line;

/** A snapshot of a routine, which starts at its first block. */
public record Graph<S>(List<Block<S>> blocks) {
    /**
     * Straight code. Plain jumps are no steps. Without successors, control never gets past the last step.
     *
     * @param conditions for a branch, the one that leads to each successor; for a table none, as its step selects
     */
    public record Block<S>(List<S> steps, List<S> conditions, List<Integer> successors) {
        boolean onlyJumps() {
            return steps.isEmpty() && successors.size() == 1;
        }
    }

    /** Stands for every target, and for what follows the last line. */
    private static final Label ELSEWHERE = new Label();

    /** A block starts at each label and after each item that may go elsewhere, whatever else the lines hold. */
    public static Graph<Item> of(List<Line> lines, Control control) {
        Map<Symbol, Integer> numbers = new HashMap<>();
        int count = 1;
        for (Line line : lines) {
            if (line.item() instanceof Label label) {
                numbers.put(label, count++);
            } else if (control.kindOf(line.item()) != Control.Kind.ON) {
                count++;
            }
        }
        int firstExit = count;
        List<Block<Item>> blocks = new ArrayList<>(count);
        List<Block<Item>> exits = new ArrayList<>();
        List<Item> steps = new ArrayList<>();
        for (Line line : lines) {
            Item item = line.item();
            Control.Kind kind = control.kindOf(item);
            if (kind == Control.Kind.ON && !(item instanceof Label)) {
                steps.add(item);
                continue;
            }
            List<Integer> successors = new ArrayList<>(2);
            for (Symbol target : control.targetsOf(item)) {
                successors.add(numbers.computeIfAbsent(target, outside -> {
                    exits.add(new Block<>(List.of(control.jump(outside)), List.of(), List.of()));
                    return firstExit + exits.size() - 1;
                }));
            }
            if (!kind.endsFlow()) {
                successors.add(blocks.size() + 1);
            } else if (kind != Control.Kind.JUMP) {
                steps.add(kind == Control.Kind.TABLE ? control.redirect(item, target -> ELSEWHERE) : item);
            }
            List<Item> conditions = kind == Control.Kind.BRANCH
                    ? List.of(control.redirect(item, target -> ELSEWHERE), control.opposite(item, ELSEWHERE))
                    : List.of();
            blocks.add(new Block<>(steps, conditions, successors));
            steps = new ArrayList<>();
        }
        steps.add(control.jump(ELSEWHERE));
        blocks.add(new Block<>(steps, List.of(), List.of()));
        blocks.addAll(exits);
        return new Graph<>(blocks);
    }

    Block<S> block(int number) {
        return blocks.get(number);
    }
}

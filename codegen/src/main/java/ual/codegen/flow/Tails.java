package ual.codegen.flow;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.flow.Control.Kind;
import ual.ir.Goal;

/** Where two runs of instructions end alike and go the same way, one of them jumps into the other. */
public final class Tails {
    /** How many other runs to one place a run is compared with. */
    private static final int RIVALS = 16;

    private static final int ROUNDS = 8;

    private final List<Line> lines;
    private final Control control;

    /** By the jump or exit that ends them, where the runs that stay end. */
    private final Map<Item, List<Integer>> ends = new HashMap<>();

    private final Map<Integer, Label> entries = new HashMap<>();
    private final BitSet dropped = new BitSet();
    private final BitSet shared = new BitSet();

    private Tails(List<Line> lines, Control control) {
        this.lines = lines;
        this.control = control;
    }

    /** Takes tidy code and gives tidy code. For speed it adds a jump only to a way that ends in a fault. */
    public static List<Line> merge(List<Line> routine, Control control, Goal goal) {
        List<Line> lines = routine;
        for (int round = 0; round < ROUNDS; round++) {
            Tails tails = new Tails(lines, control);
            List<Line> merged = tails.merge(goal);
            if (tails.entries.isEmpty()) {
                break;
            }
            lines = Jumps.tidy(merged, control);
        }
        return lines;
    }

    private List<Line> merge(Goal goal) {
        for (int i = 0, end = 0; i < lines.size(); i++) {
            if (lines.get(i).item() instanceof Label label) {
                rivalsOf(control.jump(label)).add(end);
            } else {
                end = i + 1;
            }
        }
        Survey survey = new Survey(lines, control);
        List<Line> out = new ArrayList<>(lines);
        int jumpSize = control.sizeOf(control.jump(new Label()));
        for (int i = lines.size() - 1; i >= 0; i--) {
            Item ending = lines.get(i).item();
            Kind kind = control.kindOf(ending);
            if (!kind.endsFlow() || kind == Kind.TABLE) {
                continue;
            }
            List<Integer> rivals = rivalsOf(ending);
            int best = -1;
            int longest = -1;
            for (int rival : rivals) {
                int length = commonLength(i, rival, goal != Goal.SPEED || control.stops(ending));
                if (length > longest) {
                    best = rival;
                    longest = length;
                }
            }
            boolean stops = control.stops(ending);
            int saved = survey.addressOf(i + 1) - survey.addressOf(i - Math.max(0, longest));
            if (best >= 0 && saved > jumpSize) {
                dropped.set(i - longest, i);
                shared.set(best - longest, best);
                out.set(i, lines.get(i).with(control.jump(entries.computeIfAbsent(best - longest, at -> new Label()))));
            } else if (goal != Goal.SPEED || stops) {
                rivals.add(i);
                rivals.subList(1, Math.max(1, rivals.size() - RIVALS)).clear();
            }
        }
        Map<Integer, List<Line>> labels = new HashMap<>();
        entries.forEach((position, label) ->
                labels.put(position, List.of(lines.get(position).with(label))));
        return Line.splice(out, labels, dropped);
    }

    private List<Integer> rivalsOf(Item ending) {
        return ends.computeIfAbsent(ending, unused -> new ArrayList<>());
    }

    /** How many instructions before the two positions are the same, and free to be shared. A shared branch costs a jump when it is taken. */
    private int commonLength(int mine, int theirs, boolean mayBranch) {
        int length = 0;
        while (mine != theirs && length < Math.min(mine, theirs)) {
            Item item = lines.get(mine - length - 1).item();
            if (!item.equals(lines.get(theirs - length - 1).item())
                    || !(control.kindOf(item) == Kind.ON || (mayBranch && control.kindOf(item) == Kind.BRANCH))
                    || shared.get(mine - length - 1)
                    || dropped.get(theirs - length - 1)) {
                break;
            }
            length++;
        }
        return length;
    }
}

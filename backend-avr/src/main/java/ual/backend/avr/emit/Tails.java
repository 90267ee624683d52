package ual.backend.avr.emit;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.backend.avr.isa.Jump;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.codegen.flow.Line;
import ual.ir.Goal;

/**
 * Lets runs of instructions that end alike and go to one place share their end. For speed only the ways out to other
 * routines do, which are mostly faults.
 */
final class Tails {
    /** How many earlier runs to one place a run is compared with. */
    private static final int RIVALS = 16;

    private Tails() {}

    static List<Line> merge(List<Line> lines, Goal goal) {
        // By the jump or return that ends them, where the runs that stay end.
        Map<Item, List<Integer>> ends = new HashMap<>();
        for (int i = 1; i < lines.size() && goal == Goal.SIZE; i++) {
            int end = i;
            while (end > 0 && lines.get(end - 1).item() instanceof Label) {
                end--;
            }
            if (lines.get(i).item() instanceof Label label) {
                ends.computeIfAbsent(Jump.to(label), unused -> new ArrayList<>())
                        .add(end);
            }
        }
        Map<Integer, Label> entries = new HashMap<>();
        List<Line> replaced = new ArrayList<>(lines);
        BitSet dropped = new BitSet();
        for (int i = 0; i < lines.size(); i++) {
            Item item = lines.get(i).item();
            if (!ControlFlow.endsFlow(item)
                    || (goal != Goal.SIZE
                            && !(item instanceof Jump jump && jump.target() instanceof Symbol.OfFunction))) {
                continue;
            }
            List<Integer> rivals = ends.computeIfAbsent(item, unused -> new ArrayList<>());
            int longest = 0;
            int start = 0;
            for (int rival : rivals.subList(Math.max(0, rivals.size() - RIVALS), rivals.size())) {
                int length = commonLength(lines, i, rival);
                if (length > longest) {
                    longest = length;
                    start = rival - length;
                }
            }
            if (longest == 0) {
                rivals.add(i);
            } else {
                dropped.set(i - longest, i);
                replaced.set(i, lines.get(i).with(Jump.to(entries.computeIfAbsent(start, unused -> new Label()))));
            }
        }
        List<Line> out = new ArrayList<>(lines.size());
        for (int i = 0; i < lines.size(); i++) {
            Label entry = entries.get(i);
            if (entry != null) {
                out.add(lines.get(i).with(entry));
            }
            if (!dropped.get(i)) {
                out.add(replaced.get(i));
            }
        }
        return out;
    }

    private static int commonLength(List<Line> lines, int end, int otherEnd) {
        int length = 0;
        while (length < Math.min(end, otherEnd)) {
            Item item = lines.get(end - 1 - length).item();
            if (item instanceof Label
                    || ControlFlow.endsFlow(item)
                    || !item.equals(lines.get(otherEnd - 1 - length).item())) {
                break;
            }
            length++;
        }
        return length;
    }
}

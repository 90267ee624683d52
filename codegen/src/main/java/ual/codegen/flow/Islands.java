package ual.codegen.flow;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.codegen.flow.Control.Kind;
import ual.ir.Goal;

/**
 * Keeps a check cheap in a long routine. A branch to a fault that is out of its reach would become a branch round a jump,
 * and slow the way that is taken. So it goes to an island nearby, which its neighbours share: the fault's own code, if no
 * other branch needs that where it is, else a jump to it. An island lies where no code falls through, or failing that
 * right at the branch. For speed a far branch out of a loop uses a gap too.
 */
public final class Islands {
    /** The most lines that are looked through for the end of a fault. */
    private static final int LONGEST_FAULT = 12;

    /** The most bytes that are moved. */
    private static final int LARGEST = 12;

    /** A branch with a reach of more bytes needs no island. */
    private static final int FAR_ENOUGH = 1000;

    private final List<Line> lines;
    private final Control control;
    private final Survey survey;

    /** By address, the positions that no code falls into. */
    private final TreeMap<Integer, Integer> gaps = new TreeMap<>();

    /** The targets that are not to move. */
    private final Set<Symbol> settled = new HashSet<>();

    private final Map<Symbol, TreeMap<Integer, Label>> laid = new HashMap<>();
    private final Map<Integer, List<Line>> added = new HashMap<>();
    private final BitSet moved = new BitSet();

    private Islands(List<Line> lines, Control control) {
        this.lines = lines;
        this.control = control;
        survey = new Survey(lines, control);
    }

    /** Comes after all tidying, which would lead the branches past their islands again. */
    public static List<Line> place(List<Line> lines, Control control, Goal goal) {
        return new Islands(Jumps.turn(lines, control), control).place(goal);
    }

    private List<Line> place(Goal goal) {
        List<Integer> far = new ArrayList<>();
        Map<Integer, List<Integer>> loops = waysBack();
        TreeSet<Integer> ends = new TreeSet<>(List.of(lines.size()));
        for (int i = 0; i < lines.size(); i++) {
            ends.addAll(loops.getOrDefault(i, List.of()));
            int loopEnd = Objects.requireNonNull(ends.ceiling(i));
            Item item = lines.get(i).item();
            if (control.kindOf(item) == Kind.BRANCH) {
                Symbol target = control.targetsOf(item).get(0);
                if (survey.reaches(i, target, control.reachOf(item)) || control.reachOf(item) > FAR_ENOUGH) {
                    settled.add(target);
                } else if (isFault(target) || (goal == Goal.SPEED && survey.positionOf(target) > loopEnd)) {
                    far.add(i);
                }
            } else if (control.kindOf(item).endsFlow()) {
                gaps.put(survey.addressOf(i + 1), i + 1);
            }
        }
        List<Line> out = new ArrayList<>(lines);
        far.forEach(position -> out.set(position, lines.get(position).with(bringNear(position))));
        return Line.splice(out, added, moved);
    }

    /** For each label, the positions after it from which control comes back to it. A detour's way back counts too. */
    private Map<Integer, List<Integer>> waysBack() {
        Map<Integer, List<Integer>> ways = new HashMap<>();
        for (int i = 0; i < lines.size(); i++) {
            for (Symbol target : control.targetsOf(lines.get(i).item())) {
                if (survey.positionOf(target) < i) {
                    ways.computeIfAbsent(survey.positionOf(target), unused -> new ArrayList<>())
                            .add(i);
                }
            }
        }
        return ways;
    }

    private Item bringNear(int position) {
        Line line = lines.get(position);
        Symbol target = control.targetsOf(line.item()).get(0);
        int address = survey.addressOf(position);
        // The islands themselves push the code apart.
        int reach = control.reachOf(line.item()) * 84 / 100;
        TreeMap<Integer, Label> own = laid.computeIfAbsent(target, unused -> new TreeMap<>());
        Map.Entry<Integer, Label> known = own.ceilingEntry(address - reach);
        if (known != null) {
            return control.redirect(line.item(), unused -> known.getValue());
        }
        Integer gap = gaps.floorKey(address + reach);
        boolean hasGap = gap != null && gap > address - reach;
        if (!hasGap && !isFault(target)) {
            return line.item();
        }
        List<Line> island = new ArrayList<>(settled.add(target) ? take(target) : List.of());
        if (island.isEmpty()) {
            island.addAll(List.of(line.with(new Label()), line.with(control.jump(target))));
        }
        Label label = (Label) island.get(0).item();
        if (gap != null && hasGap) {
            own.put(gap, label);
            added.computeIfAbsent(gaps.get(gap), unused -> new ArrayList<>()).addAll(island);
            return control.redirect(line.item(), unused -> label);
        }
        Label past = new Label();
        island.add(line.with(past));
        own.put(address, label);
        added.put(position + 1, island);
        return control.opposite(line.item(), past);
    }

    /** Cuts out the code at the target, with its label, if it is short and straight and nothing falls into or out of it. */
    private List<Line> take(Symbol target) {
        int start = survey.positionOf(target);
        if (start <= 0 || !control.kindOf(lines.get(start - 1).item()).endsFlow()) {
            return List.of();
        }
        for (int i = start + 1; i < lines.size() && survey.addressOf(i + 1) - survey.addressOf(start) <= LARGEST; i++) {
            Item item = lines.get(i).item();
            if (control.kindOf(item).endsFlow()) {
                moved.set(start, i + 1);
                return lines.subList(start, i + 1);
            } else if (item instanceof Label || control.kindOf(item) == Kind.BRANCH) {
                break;
            }
        }
        return List.of();
    }

    /** Whether the code there runs straight to its end. */
    private boolean isFault(Symbol target) {
        int position = survey.positionOf(target);
        for (int steps = 0; steps < LONGEST_FAULT && position >= 0 && position < lines.size(); steps++) {
            Item item = lines.get(position++).item();
            if (control.kindOf(item) == Kind.JUMP) {
                position = survey.positionOf(control.targetsOf(item).get(0));
            } else if (control.kindOf(item) != Kind.ON) {
                return control.stops(item);
            }
        }
        return position < 0;
    }
}

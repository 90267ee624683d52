package ual.codegen.flow;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.codegen.flow.Control.Kind;

/** Shortens the ways through a routine. */
public final class Jumps {
    /** The most jumps that are followed from one, which also ends a cycle of them. */
    private static final int HOPS = 16;

    private final List<Line> lines;
    private final Control control;
    private final Survey survey;

    private Jumps(List<Line> lines, Control control) {
        this.lines = lines;
        this.control = control;
        survey = new Survey(lines, control);
    }

    /** Leads jumps past jumps, and drops those to the next line, code that nothing reaches and unused labels. */
    public static List<Line> tidy(List<Line> routine, Control control) {
        List<Line> lines = prune(routine, control);
        for (int before = Integer.MAX_VALUE; lines.size() < before; ) {
            before = lines.size();
            lines = prune(new Jumps(lines, control).shorten(), control);
        }
        return lines;
    }

    /** Of a branch and the jump after it, makes the branch the one that goes back round a loop, or else the one that is near. */
    static List<Line> turn(List<Line> lines, Control control) {
        Jumps jumps = new Jumps(lines, control);
        Survey survey = jumps.survey;
        List<Line> turned = new ArrayList<>(lines);
        for (int i = 0; i + 1 < lines.size(); i++) {
            if (jumps.kindAt(i) == Kind.BRANCH && jumps.kindAt(i + 1) == Kind.JUMP) {
                Item branch = lines.get(i).item();
                Symbol first = jumps.targetAt(i);
                Symbol second = jumps.targetAt(i + 1);
                int reach = control.reachOf(branch);
                boolean closesLoop = survey.positionOf(second) < i && survey.positionOf(first) > i;
                if (survey.reaches(i, second, reach) && (closesLoop || !survey.reaches(i, first, reach))) {
                    turned.set(i, lines.get(i).with(control.opposite(branch, second)));
                    turned.set(i + 1, lines.get(i + 1).with(control.jump(first)));
                }
            }
        }
        return turned;
    }

    private static List<Line> prune(List<Line> lines, Control control) {
        Set<Symbol> used = new HashSet<>(control.entrances());
        lines.forEach(line -> used.addAll(control.targetsOf(line.item())));
        List<Line> out = new ArrayList<>(lines.size());
        boolean isReached = true;
        for (Line line : lines) {
            if (line.item() instanceof Label label ? used.contains(label) : isReached) {
                out.add(line);
                isReached = !control.kindOf(line.item()).endsFlow();
            }
        }
        return out;
    }

    private List<Line> shorten() {
        List<Line> out = new ArrayList<>(lines.size());
        for (int i = 0; i < lines.size(); i++) {
            Line line = lines.get(i);
            Kind kind = kindAt(i);
            if (control.targetsOf(line.item()).isEmpty()) {
                out.add(line);
            } else if (kind == Kind.BRANCH && kindAt(i + 1) == Kind.JUMP && survey.standsAt(targetAt(i), i + 2)) {
                out.add(line.with(control.opposite(line.item(), targetAt(++i))));
            } else if (kind == Kind.TABLE || !survey.standsAt(targetAt(i), i + 1)) {
                out.add(line.with(threaded(i)));
            }
        }
        return out;
    }

    private Item threaded(int position) {
        Item item = control.redirect(lines.get(position).item(), target -> destination(position, target));
        int there =
                kindAt(position) == Kind.JUMP ? firstAt(control.targetsOf(item).get(0)) : -1;
        boolean mayCopy =
                kindAt(there) == Kind.EXIT && control.sizeOf(lines.get(there).item()) <= control.sizeOf(item);
        return mayCopy ? lines.get(there).item() : item;
    }

    /** A branch also passes another of its own kind, and does not go out of its reach. */
    private Symbol destination(int position, Symbol start) {
        Item item = lines.get(position).item();
        boolean isBranch = kindAt(position) == Kind.BRANCH;
        Symbol target = start;
        for (int hop = 0; hop < HOPS; hop++) {
            int there = firstAt(target);
            boolean passesOn = kindAt(there) == Kind.JUMP
                    || (isBranch
                            && kindAt(there) == Kind.BRANCH
                            && control.redirect(item, unused -> targetAt(there))
                                    .equals(lines.get(there).item()));
            if (!passesOn || (isBranch && !survey.reaches(position, targetAt(there), control.reachOf(item)))) {
                break;
            }
            target = targetAt(there);
        }
        return target;
    }

    private int firstAt(Symbol target) {
        return survey.positionOf(target) < 0 ? -1 : survey.pastLabels(survey.positionOf(target));
    }

    private Kind kindAt(int position) {
        return position < 0 || position >= lines.size()
                ? Kind.ON
                : control.kindOf(lines.get(position).item());
    }

    private Symbol targetAt(int position) {
        return control.targetsOf(lines.get(position).item()).get(0);
    }
}

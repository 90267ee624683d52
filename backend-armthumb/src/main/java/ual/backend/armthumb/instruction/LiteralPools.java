package ual.backend.armthumb.instruction;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import ual.codegen.assembly.Directive;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;

/**
 * Places the words that {@link LiteralLoad}s read.
 *
 * <p>A load reaches only forward, and only 1 KB. The pools are placed before branches are relaxed, so distances are
 * counted with every branch at its longest, and hold whatever relaxation does. From the first load that has no pool, we
 * look as far ahead as a pool could stand. The pool goes at the last end of a routine on that stretch, so that
 * neighbours share it; failing that, after the last instruction that control cannot fall from; failing that, at the
 * very end of the stretch, with a branch round it.
 */
public final class LiteralPools {
    /** The reach, less a branch round the pool and the padding before it. */
    private static final int WINDOW = 1020 - 4;

    private final List<Item> items = new ArrayList<>();
    private final List<Integer> owners = new ArrayList<>();
    private final List<Routine> placed = new ArrayList<>();

    private LiteralPools(List<Routine> routines) {
        for (Routine routine : routines) {
            for (Item item : routine.items()) {
                items.add(item);
                owners.add(placed.size());
            }
            placed.add(new Routine(routine.symbol(), new ArrayList<>()));
        }
    }

    public static List<Routine> place(List<Routine> routines) {
        LiteralPools pools = new LiteralPools(routines);
        pools.placeAll();
        return pools.placed;
    }

    /** With its pools, each of which may need padding and a branch round it. */
    public static int greatestSize(Routine routine) {
        return routine.items().stream()
                .mapToInt(item -> greatestSize(item) + (item instanceof LiteralLoad ? 8 : 0))
                .sum();
    }

    /** No form of the item is longer. */
    private static int greatestSize(Item item) {
        if (item instanceof Branch branch) {
            return branch.greatestSize();
        } else if (item instanceof TableJump jump) {
            return jump.greatestSize();
        } else if (item instanceof Plain plain) {
            return plain.greatestSize();
        } else if (item instanceof LiteralLoad) {
            return 2;
        }
        return isMark(item) ? 0 : item instanceof TailCall ? TailCall.GREATEST_SIZE : 4;
    }

    private static boolean isMark(Item item) {
        return item instanceof Label || item instanceof Directive.SourceLine;
    }

    private void placeAll() {
        int next = 0;
        while (next < items.size()) {
            if (items.get(next) instanceof LiteralLoad) {
                int last = lastBeforePool(next);
                copyWithPool(next, last);
                next = last + 1;
            } else {
                outputOf(next).add(items.get(next));
                next++;
            }
        }
    }

    private List<Item> outputOf(int index) {
        return placed.get(owners.get(index)).items();
    }

    private int lastBeforePool(int first) {
        List<Expression> values = new ArrayList<>();
        int offset = 0;
        int latestStart = WINDOW;
        int lastInstruction = first;
        int lastBarrier = -1;
        int lastRoutineEnd = -1;
        for (int i = first; i < items.size(); i++) {
            Item item = items.get(i);
            if (item instanceof LiteralLoad load && !values.contains(load.value())) {
                latestStart = Math.min(latestStart, offset + WINDOW - (4 * values.size()));
                values.add(load.value());
            }
            offset += greatestSize(item);
            if (offset > latestStart) {
                break;
            }
            lastInstruction = isMark(item) ? lastInstruction : i;
            if (endsFlow(item)) {
                lastBarrier = i;
                lastRoutineEnd = i + 1 == items.size() || !owners.get(i + 1).equals(owners.get(i)) ? i : lastRoutineEnd;
            }
        }
        return lastRoutineEnd >= 0 ? lastRoutineEnd : lastBarrier >= 0 ? lastBarrier : lastInstruction;
    }

    private static boolean endsFlow(Item item) {
        return item instanceof TableJump
                || item instanceof TailCall
                || (item instanceof Plain plain && plain.endsFlow())
                || (item instanceof Branch branch && branch.condition() == Condition.ALWAYS);
    }

    private void copyWithPool(int first, int last) {
        Map<Expression, Label> entries = new LinkedHashMap<>();
        for (int i = first; i <= last; i++) {
            Item item = items.get(i);
            if (item instanceof LiteralLoad load) {
                Label entry = entries.computeIfAbsent(load.value(), value -> new Label());
                item = new LiteralLoad(load.register(), load.value(), entry);
            }
            outputOf(i).add(item);
        }
        List<Item> output = outputOf(last);
        Label after = new Label();
        boolean needsBranch = !endsFlow(items.get(last));
        if (needsBranch) {
            output.add(Branch.to(after));
        }
        output.add(new Directive.Align(4));
        entries.forEach((value, entry) -> output.addAll(List.of(entry, new Directive.Word(4, 0, value))));
        if (needsBranch) {
            output.add(after);
        }
    }
}

package ual.codegen.flow;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;

/**
 * Makes a subroutine of each run of instructions that stands often enough in a program to pay for the calls. A run may end with a
 * call, which becomes a jump, so no more than one return address is ever added to the stack.
 */
public final class Outlining {
    /** For the map and the profile. */
    public static final String TITLE = "shared.code";

    private static final int LONGEST_RUN = 32;

    /** Each round can share the runs that end with a call of the round before. */
    private static final int ROUNDS = 3;

    private static final int FIXED = -1;

    /** What outlining needs to know of a CPU. Two items do the same if they are equal. */
    public interface Calls {
        /** Its bytes, if it does the same in a subroutine; otherwise 0. */
        int movableSize(Item item);

        /** The jump that can take the place of this call and a return; null for any other item. */
        @Nullable
        Item asJump(Item item);

        /** Whether it may skip the next item, which must then stay one instruction. */
        boolean skips(Item item);

        Item call(Label target);

        Item giveBack();

        int callSize();

        int returnSize();
    }

    /** The subroutines are to be linked straight after the routine, which lies among their callers. */
    public record Outlined(List<Line> routine, List<Line> subroutines) {}

    private record Run(List<Integer> starts, int length, int gain) {}

    private final Calls calls;
    private final List<Line> lines = new ArrayList<>();

    /** For each line: which of the lists it belongs to, and a number that equal items share. */
    private final List<Integer> owners = new ArrayList<>();

    private final List<Integer> tokens = new ArrayList<>();
    private final BitSet taken = new BitSet();

    private Outlining(List<List<Line>> lists, Calls calls) {
        this.calls = calls;
        Map<Item, Integer> numbers = new HashMap<>();
        for (int owner = 0; owner < lists.size(); owner++) {
            boolean isSkipped = false;
            for (Line line : lists.get(owner)) {
                Item item = line.item();
                boolean moves = !isSkipped && (calls.movableSize(item) > 0 || calls.asJump(item) != null);
                lines.add(line);
                owners.add(owner);
                tokens.add(moves ? numbers.computeIfAbsent(item, key -> numbers.size()) : FIXED);
                isSkipped = item instanceof Label ? isSkipped : calls.skips(item);
            }
        }
    }

    public static List<Outlined> run(List<List<Line>> routines, Calls calls) {
        List<List<Line>> code = routines;
        List<List<Line>> subroutines = Stream.<List<Line>>generate(ArrayList::new)
                .limit(routines.size())
                .toList();
        for (int round = 0; round < ROUNDS; round++) {
            code = new Outlining(code, calls).outline(subroutines);
        }
        List<Outlined> result = new ArrayList<>();
        for (int i = 0; i < code.size(); i++) {
            result.add(new Outlined(code.get(i), subroutines.get(i)));
        }
        return result;
    }

    private List<List<Line>> outline(List<List<Line>> subroutines) {
        PriorityQueue<Run> runs = new PriorityQueue<>(Comparator.comparingInt((Run run) -> -run.gain())
                .thenComparingInt(run -> run.starts().get(0))
                .thenComparingInt(Run::length));
        lengthen(IntStream.range(0, lines.size()).boxed().toList(), 0, runs);
        Map<Integer, Label> callsAt = new HashMap<>();
        for (Run old = runs.poll(); old != null; old = runs.poll()) {
            Run run = measure(old.starts(), old.length());
            if (run.gain() == old.gain()) {
                Label label = new Label();
                write(
                        run,
                        label,
                        subroutines.get(owners.get(run.starts().get(run.starts().size() / 2))));
                for (int start : run.starts()) {
                    taken.set(start, start + run.length());
                    callsAt.put(start, label);
                }
            } else if (run.gain() > 0) {
                runs.add(run);
            }
        }
        List<List<Line>> code = Stream.<List<Line>>generate(ArrayList::new)
                .limit(subroutines.size())
                .toList();
        for (int i = 0; i < lines.size(); i++) {
            Label label = callsAt.get(i);
            if (label != null || !taken.get(i)) {
                code.get(owners.get(i))
                        .add(label == null ? lines.get(i) : lines.get(i).with(calls.call(label)));
            }
        }
        return code;
    }

    /** Sorts equal runs of this length by what follows them. */
    private void lengthen(List<Integer> starts, int length, Collection<Run> runs) {
        Map<Integer, List<Integer>> byNext = new LinkedHashMap<>();
        for (int start : starts) {
            int next = start + length;
            if (next < lines.size()
                    && tokens.get(next) != FIXED
                    && owners.get(next).equals(owners.get(start))) {
                byNext.computeIfAbsent(tokens.get(next), token -> new ArrayList<>())
                        .add(start);
            }
        }
        for (List<Integer> equal : byNext.values()) {
            Run run = measure(equal, length + 1);
            if (run.gain() > 0) {
                runs.add(run);
            }
            if (equal.size() > 1
                    && length + 1 < LONGEST_RUN
                    && calls.asJump(lines.get(equal.get(0) + length).item()) == null) {
                lengthen(equal, length + 1, runs);
            }
        }
    }

    /** Leaves out the runs that overlap an earlier one, or what has been outlined. */
    private Run measure(List<Integer> starts, int length) {
        List<Integer> free = new ArrayList<>();
        int end = 0;
        for (int start : starts) {
            if (start >= end && taken.get(start, start + length).isEmpty()) {
                free.add(start);
                end = start + length;
            }
        }
        int size = 0;
        int ending = calls.returnSize();
        for (Line line : lines.subList(starts.get(0), starts.get(0) + length)) {
            boolean isCall = calls.asJump(line.item()) != null;
            size += isCall ? calls.callSize() : calls.movableSize(line.item());
            ending = isCall ? 0 : ending;
        }
        return new Run(free, length, free.size() * (size - calls.callSize()) - size - ending);
    }

    private void write(Run run, Label label, List<Line> out) {
        List<Line> body = lines.subList(run.starts().get(0), run.starts().get(0) + run.length());
        Line last = body.get(body.size() - 1);
        Item jump = calls.asJump(last.item());
        out.add(last.with(label));
        out.addAll(jump == null ? body : body.subList(0, body.size() - 1));
        out.add(last.with(jump == null ? calls.giveBack() : jump));
    }
}

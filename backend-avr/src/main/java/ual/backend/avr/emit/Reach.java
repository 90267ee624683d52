package ual.backend.avr.emit;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import ual.backend.avr.isa.Branch;
import ual.backend.avr.isa.Jump;
import ual.backend.avr.isa.JumpTable;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Plain;
import ual.backend.avr.isa.Verbatim;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.codegen.flow.Line;

/** Places code where it saves a jump. Sizes are estimates here: the linker makes every branch reach in any case. */
final class Reach {
    /** How many bytes a branch covers, less some room for what grows later. */
    private static final int BRANCH_REACH = 116;

    /** The longest run that is moved in front of a loop, or looked through for the jump that ends a fault. */
    private static final int LONGEST_RUN = 12;

    private Reach() {}

    /**
     * Where a loop ends in a branch out, a few moves and a jump back, puts the moves in front of the loop's head. The
     * branch then goes back itself, and only the way in has to jump.
     */
    static List<Line> rotateLatches(List<Line> lines) {
        int[] addresses = addresses(lines);
        Map<Symbol, Integer> positions = positions(lines);
        Map<Integer, List<Line>> before = new HashMap<>();
        List<Line> rest = new ArrayList<>(lines);
        BitSet moved = new BitSet();
        for (int i = 0; i < lines.size(); i++) {
            if (!(lines.get(i).item() instanceof Branch branch) || branch.testsBit()) {
                continue;
            }
            int end = endOfRun(lines, i + 1);
            if (end < lines.size()
                    && lines.get(end).item() instanceof Jump jump
                    && !jump.isCall()
                    && ControlFlow.leadsTo(lines, end + 1, branch.target())) {
                int head = positions.getOrDefault(jump.target(), i);
                if (head < i && !before.containsKey(head) && addresses[end] - addresses[head] < BRANCH_REACH) {
                    Label latch = new Label();
                    List<Line> run =
                            new ArrayList<>(List.of(lines.get(end), lines.get(i).with(latch)));
                    run.addAll(lines.subList(i + 1, end));
                    before.put(head, run);
                    rest.set(i, lines.get(i).with(branch.opposite(latch)));
                    moved.set(i + 1, end + 1);
                }
            }
        }
        return splice(rest, before, moved);
    }

    /**
     * A branch to a fault that is out of reach would become a branch round a jump, and slow the way that is taken. So it
     * goes to a jump that stands nearby where no code falls through, and that its neighbours can share.
     */
    static List<Line> addSteppingStones(List<Line> lines) {
        int[] addresses = addresses(lines);
        Map<Symbol, Integer> positions = positions(lines);
        TreeMap<Integer, Integer> gaps = new TreeMap<>();
        for (int i = 0; i < lines.size(); i++) {
            if (ControlFlow.endsFlow(lines.get(i).item())) {
                gaps.put(addresses[i + 1], i + 1);
            }
        }
        Map<Symbol, TreeMap<Integer, Label>> stones = new HashMap<>();
        Map<Integer, List<Line>> before = new HashMap<>();
        List<Line> rest = new ArrayList<>(lines);
        for (int i = 0; i < lines.size(); i++) {
            if (!(lines.get(i).item() instanceof Branch branch) || branch.testsBit()) {
                continue;
            }
            Integer position = positions.get(branch.target());
            if (position != null
                    && (Math.abs(addresses[position] - addresses[i]) < BRANCH_REACH
                            || !leaves(lines, position, positions))) {
                continue;
            }
            TreeMap<Integer, Label> laid = stones.computeIfAbsent(branch.target(), unused -> new TreeMap<>());
            Map.Entry<Integer, Label> stone = laid.ceilingEntry(addresses[i] - BRANCH_REACH);
            Map.Entry<Integer, Integer> gap = gaps.floorEntry(addresses[i] + BRANCH_REACH);
            if (stone == null && gap != null && gap.getKey() > addresses[i] - BRANCH_REACH) {
                stone = Map.entry(gap.getKey(), new Label());
                laid.put(stone.getKey(), stone.getValue());
                List<Line> run = before.computeIfAbsent(gap.getValue(), unused -> new ArrayList<>());
                run.add(lines.get(i).with(stone.getValue()));
                run.add(lines.get(i).with(Jump.to(branch.target())));
            }
            if (stone != null) {
                rest.set(i, lines.get(i).with(branch.to(stone.getValue())));
            }
        }
        return splice(rest, before, new BitSet());
    }

    /** Whether the code at the index runs straight to another routine. */
    private static boolean leaves(List<Line> lines, int start, Map<Symbol, Integer> positions) {
        int index = start;
        for (int steps = 0; steps < LONGEST_RUN && index < lines.size(); steps++) {
            Item item = lines.get(index++).item();
            if (item instanceof Jump jump && !jump.isCall()) {
                Integer next = positions.get(jump.target());
                if (next == null) {
                    return true;
                }
                index = next;
            } else if (ControlFlow.endsFlow(item) || item instanceof Branch) {
                return false;
            }
        }
        return false;
    }

    private static int endOfRun(List<Line> lines, int start) {
        int end = start;
        while (end < Math.min(lines.size(), start + LONGEST_RUN)
                && lines.get(end).item() instanceof Plain plain
                && plain.opcode().effect() == Opcode.Effect.LOADS) {
            end++;
        }
        return end;
    }

    private static List<Line> splice(List<Line> lines, Map<Integer, List<Line>> before, BitSet dropped) {
        List<Line> out = new ArrayList<>(lines.size());
        for (int i = 0; i <= lines.size(); i++) {
            out.addAll(before.getOrDefault(i, List.of()));
            if (i < lines.size() && !dropped.get(i)) {
                out.add(lines.get(i));
            }
        }
        return out;
    }

    private static Map<Symbol, Integer> positions(List<Line> lines) {
        Map<Symbol, Integer> positions = new HashMap<>();
        for (int i = 0; i < lines.size(); i++) {
            if (lines.get(i).item() instanceof Label label) {
                positions.put(label, i);
            }
        }
        return positions;
    }

    /** Of each line, and of the end. */
    private static int[] addresses(List<Line> lines) {
        int[] addresses = new int[lines.size() + 1];
        for (int i = 0; i < lines.size(); i++) {
            Item item = lines.get(i).item();
            int size = item instanceof Label ? 0 : 2;
            if (item instanceof Plain plain) {
                size = plain.opcode().size();
            } else if (item instanceof Verbatim verbatim) {
                size = verbatim.size();
            } else if (item instanceof JumpTable table) {
                size = 6 + 2 * table.targets().size();
            } else if (item instanceof Branch branch && branch.testsBit()) {
                size = 4;
            }
            addresses[i + 1] = addresses[i] + size;
        }
        return addresses;
    }
}

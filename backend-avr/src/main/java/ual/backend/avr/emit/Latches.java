package ual.backend.avr.emit;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.backend.avr.isa.Branch;
import ual.backend.avr.isa.Jump;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Plain;
import ual.codegen.assembly.Label;
import ual.codegen.flow.Jumps;
import ual.codegen.flow.Line;
import ual.codegen.flow.Survey;

/**
 * Where a loop ends in a branch out, a few moves and a jump back, puts the moves in front of the loop's head. The branch
 * then goes back itself, and only the way in has to jump.
 */
final class Latches {
    private static final int MOST_MOVES = 12;

    private Latches() {}

    static List<Line> rotate(List<Line> lines) {
        Survey survey = new Survey(lines, AvrControl.INSTANCE);
        Map<Integer, List<Line>> before = new HashMap<>();
        List<Line> rest = new ArrayList<>(lines);
        BitSet moved = new BitSet();
        for (int i = 0; i < lines.size(); i++) {
            if (!(lines.get(i).item() instanceof Branch branch) || branch.testsBit()) {
                continue;
            }
            int end = endOfMoves(lines, i + 1);
            if (end < lines.size()
                    && lines.get(end).item() instanceof Jump jump
                    && !jump.isCall()
                    && survey.standsAt(branch.target(), end + 1)
                    && survey.reaches(end, jump.target(), AvrControl.INSTANCE.reachOf(branch))) {
                int head = survey.positionOf(jump.target());
                if (head < i && !before.containsKey(head)) {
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
        return Jumps.tidy(Line.splice(rest, before, moved), AvrControl.INSTANCE);
    }

    private static int endOfMoves(List<Line> lines, int start) {
        int end = start;
        while (end < Math.min(lines.size(), start + MOST_MOVES)
                && lines.get(end).item() instanceof Plain plain
                && plain.opcode().effect() == Opcode.Effect.LOADS) {
            end++;
        }
        return end;
    }
}

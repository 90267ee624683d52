package ual.backend.avr.emit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import ual.backend.avr.isa.AvrSemantics;
import ual.backend.avr.isa.Jump;
import ual.backend.avr.isa.Opcode;
import ual.backend.avr.isa.Plain;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;
import ual.codegen.assembly.Symbol;
import ual.codegen.check.Graph;
import ual.codegen.check.SameEffects;
import ual.codegen.check.SamePaths;
import ual.codegen.flow.Line;

/** Runs the passes on a routine and, if it is on, proves each right. */
record Checks(boolean isOn, Symbol routine) {
    /** For a pass that changes only the ways between the instructions. */
    List<Line> samePaths(String name, List<Line> before, UnaryOperator<List<Line>> pass) {
        List<Line> after = pass.apply(before);
        if (isOn) {
            SamePaths.check(graphOf(before), graphOf(after), name + " in " + routine.title());
        }
        return after;
    }

    /** For a pass that keeps the labels and jumps. */
    List<Line> sameEffects(String name, List<Line> before, UnaryOperator<List<Line>> pass) {
        List<Line> after = pass.apply(before);
        if (isOn && !after.equals(before)) {
            SameEffects.check(graphOf(before), graphOf(after), new AvrSemantics(), name + " in " + routine.title());
        }
        return after;
    }

    /** A skip counts as a branch to the label after the one instruction that it skips. */
    private static Graph<Item> graphOf(List<Line> lines) {
        List<Line> branching = new ArrayList<>(lines);
        for (int i = 0; i + 2 < lines.size(); i++) {
            if (lines.get(i).item() instanceof Plain skip
                    && (skip.opcode() == Opcode.CPSE || skip.opcode() == Opcode.SBRC || skip.opcode() == Opcode.SBRS)
                    && (lines.get(i + 1).item() instanceof Plain
                            || lines.get(i + 1).item() instanceof Jump)
                    && lines.get(i + 2).item() instanceof Label past) {
                branching.set(i, lines.get(i).with(AvrSemantics.asBranch(skip, past)));
            }
        }
        return Graph.of(branching, AvrControl.INSTANCE);
    }
}

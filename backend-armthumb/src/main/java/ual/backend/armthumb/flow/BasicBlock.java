package ual.backend.armthumb.flow;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.backend.armthumb.instruction.Operation;
import ual.codegen.assembly.Label;
import ual.ir.Place;

/** Straight code and its way out. */
public final class BasicBlock {
    private final Label label = new Label();
    private final List<Line> lines = new ArrayList<>();
    private final List<BasicBlock> successors = new ArrayList<>(2);
    private Exit exit = Exit.UNREACHABLE;
    private double frequency;

    public BasicBlock(double frequency) {
        this.frequency = frequency;
    }

    Label label() {
        return label;
    }

    public List<Line> lines() {
        return lines;
    }

    public void add(Operation operation, Place place) {
        lines.add(new Line(operation, place));
    }

    public @Nullable Operation lastOperation() {
        return lines.isEmpty() ? null : lines.get(lines.size() - 1).operation();
    }

    public Line removeLast() {
        return lines.remove(lines.size() - 1);
    }

    public Exit exit() {
        return exit;
    }

    List<BasicBlock> successors() {
        return successors;
    }

    public void end(Exit newExit, List<BasicBlock> newSuccessors) {
        List<BasicBlock> copy = List.copyOf(newSuccessors);
        exit = newExit;
        successors.clear();
        successors.addAll(copy);
    }

    void jumpTo(BasicBlock target) {
        end(Exit.JUMP, List.of(target));
    }

    /** Goes on as the other block does, in place of this one's exit. */
    void continueWith(BasicBlock other) {
        lines.addAll(other.lines);
        end(other.exit, other.successors);
    }

    double frequency() {
        return frequency;
    }

    void addFrequency(double more) {
        frequency += more;
    }

    /** The registers and flags that its operations may change. */
    int writes() {
        int mask = exit instanceof Exit.Table table ? 1 << table.register() : 0;
        for (Line line : lines) {
            mask |= line.operation().writes();
        }
        return mask;
    }
}

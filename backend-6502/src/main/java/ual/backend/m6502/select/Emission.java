package ual.backend.m6502.select;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.Condition;
import ual.backend.m6502.bytes.LiveCells;
import ual.backend.m6502.bytes.Routine;
import ual.backend.m6502.bytes.Signature;
import ual.backend.m6502.isa.Instruction;
import ual.backend.m6502.isa.Mnemonic;
import ual.backend.m6502.isa.Mode;
import ual.backend.m6502.isa.Resource;
import ual.codegen.assembly.Directive;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;

/** Writes the chosen code of each block, with its branches, its jump table and the moves on its edges. */
final class Emission {
    private final Routine routine;
    private final Edges edges;
    private final long[] starts;
    private final List<Label> labels = new ArrayList<>();
    private final List<List<Line>> arrivals = new ArrayList<>();
    private final List<List<Line>> bodies = new ArrayList<>();
    private final List<Item> tables = new ArrayList<>();
    private final Map<Label, Double> frequencies = new HashMap<>();
    private int changed;

    Emission(Routine routine, Edges edges, long[] starts) {
        this.routine = routine;
        this.edges = edges;
        this.starts = starts;
        for (ByteBlock block : routine.blocks()) {
            Label label = new Label();
            labels.add(label);
            frequencies.put(label, block.frequency());
            arrivals.add(new ArrayList<>(List.of(new Line.Mark(label))));
        }
    }

    void write(ByteBlock block, BlockSearch search, BlockSearch.Node end) {
        List<Line> lines = new ArrayList<>();
        bodies.add(lines);
        search.replay(end, lines);
        if (search.dispatches()) {
            dispatch(block, end.state, search.dispatchesFast(), lines);
        } else {
            block.exits().forEach(exit -> leave(block, end.state, exit, lines));
        }
        Line last = lines.isEmpty() ? null : lines.get(lines.size() - 1);
        if (!block.exits().isEmpty() || last instanceof Line.Return) {
            noteChanges(lines);
        } else if (last instanceof Line.Call call) {
            Instruction never = call.instruction().with(Instruction.FINAL);
            lines.set(lines.size() - 1, new Line.Call(never, call.callee(), call.arguments(), call.results()));
        } else {
            lines.add(code(Instruction.of(Mnemonic.BRK).with(Instruction.FINAL)));
        }
    }

    private void noteChanges(List<Line> lines) {
        for (Line line : lines) {
            changed |= line instanceof Line.Code code ? code.instruction().writes() : 0;
            changed |= line instanceof Line.Call call ? call.instruction().writes() : 0;
        }
    }

    private static Line code(Instruction instruction) {
        return new Line.Code(instruction, List.of());
    }

    /** The moves of an edge, unless they can stand at the start of its target. */
    private List<Line> moves(ByteBlock from, long state, ByteBlock to) {
        List<Line> moves = new ArrayList<>();
        edges.write(from, state, to, starts[to.number()], moves);
        if (edges.isOnlyWayIn(to)) {
            noteChanges(moves);
            arrivals.get(to.number()).addAll(moves);
            moves.clear();
        }
        return moves;
    }

    private void leave(ByteBlock block, long state, ByteBlock.Exit exit, List<Line> lines) {
        List<Line> moves = moves(block, state, exit.target());
        Label target = labels.get(exit.target().number());
        if (exit.condition() == Condition.ALWAYS) {
            lines.addAll(moves);
            lines.add(code(Instruction.to(Mnemonic.JMP, target)));
        } else if (moves.isEmpty()) {
            lines.add(code(Instruction.to(branch(exit.condition()), target)));
        } else {
            Label next = new Label();
            lines.add(code(Instruction.to(branch(exit.condition()).opposite(), next)));
            lines.addAll(moves);
            lines.add(code(Instruction.to(Mnemonic.JMP, target)));
            lines.add(new Line.Mark(next));
        }
    }

    private static Mnemonic branch(Condition condition) {
        return switch (condition) {
            case ZERO -> Mnemonic.BEQ;
            case NOT_ZERO -> Mnemonic.BNE;
            case CARRY -> Mnemonic.BCS;
            case NO_CARRY -> Mnemonic.BCC;
            case MINUS -> Mnemonic.BMI;
            case PLUS -> Mnemonic.BPL;
            case ALWAYS -> Mnemonic.JMP;
        };
    }

    private void dispatch(ByteBlock block, long state, boolean isFast, List<Line> lines) {
        List<Label> targets = new ArrayList<>();
        List<Line> detours = new ArrayList<>();
        Map<ByteBlock, Label> entrances = new HashMap<>();
        for (ByteBlock.Exit exit : block.exits()) {
            targets.add(entrances.computeIfAbsent(exit.target(), target -> entrance(block, state, target, detours)));
        }
        Label table = new Label();
        if (isFast) {
            // The key is written into the jump. The table starts a page, so no vector straddles two.
            Label jump = new Label();
            tables.add(new Directive.Align(256));
            tables.add(table);
            targets.forEach(target -> tables.add(new Directive.Word(2, 0, Expression.of(target))));
            lines.add(code(Instruction.of(Mnemonic.ASL)));
            lines.add(code(Instruction.of(Mnemonic.STA, Mode.ABSOLUTE, new Expression(jump, 1))
                    .with(Instruction.VOLATILE)));
            lines.add(new Line.Mark(jump));
            Instruction through = Instruction.of(Mnemonic.JMP, Mode.INDIRECT, Expression.of(table));
            lines.add(new Line.Dispatch(through.with(Instruction.DISPATCHES), targets));
        } else {
            Mode mode = Contents.flags(state) == 1 + Contents.X ? Mode.ABSOLUTE_X : Mode.ABSOLUTE_Y;
            tables.add(table);
            for (int half = 1; half >= 0; half--) {
                int offset = (1 - half) * targets.size();
                for (Label target : targets) {
                    tables.add(new Directive.Word(1, half, new Expression(target, -1)));
                }
                lines.add(code(Instruction.of(Mnemonic.LDA, mode, new Expression(table, offset))));
                lines.add(code(Instruction.of(Mnemonic.PHA)));
            }
            lines.add(new Line.Dispatch(Instruction.of(Mnemonic.RTS).with(Instruction.DISPATCHES), targets));
        }
        lines.addAll(detours);
    }

    private Label entrance(ByteBlock block, long state, ByteBlock target, List<Line> detours) {
        List<Line> moves = moves(block, state, target);
        if (moves.isEmpty()) {
            return labels.get(target.number());
        }
        Label detour = new Label();
        detours.add(new Line.Mark(detour));
        detours.addAll(moves);
        detours.add(code(Instruction.to(Mnemonic.JMP, labels.get(target.number()))));
        return detour;
    }

    SelectedRoutine finish(Contents contents, LiveCells live) {
        Signature signature = routine.signature();
        changed |= (1 << signature.resultsInRegisters()) - 1;
        int kept = signature.isInCycleWith(signature) ? 0 : (Resource.X | Resource.Y) & ~changed;
        signature.setKept((kept & Resource.X) != 0, (kept & Resource.Y) != 0);
        List<Line> lines = new ArrayList<>();
        List<SelectedRoutine.BlockCode> blocks = new ArrayList<>();
        for (int i = 0; i < bodies.size(); i++) {
            lines.addAll(arrivals.get(i));
            blocks.add(new SelectedRoutine.BlockCode(
                    lines.size(),
                    lines.size() + bodies.get(i).size(),
                    contents.unpack(starts[i]),
                    live.in(routine.blocks().get(i))));
            for (Line line : bodies.get(i)) {
                lines.add(
                        line instanceof Line.Return end
                                ? new Line.Return(end.instruction().with(kept), end.results())
                                : line);
            }
        }
        List<Cell> parameters =
                Patterns.inMemory(routine.blocks().get(0).steps().get(0).outputs(), signature.parametersInRegisters());
        return new SelectedRoutine(routine, parameters, lines, frequencies, tables, blocks);
    }
}

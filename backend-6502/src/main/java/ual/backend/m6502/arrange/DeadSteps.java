package ual.backend.m6502.arrange;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.Routine;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Step;
import ual.backend.m6502.bytes.Step.Kind;

/** Removes the steps and parameters that no effect depends on, through a cell or through the carry. Needs SSA form. */
final class DeadSteps {
    private final Routine routine;
    private final List<List<ByteBlock>> predecessors;
    private final @Nullable Step[] definitions;
    private final @Nullable ByteBlock[] parameterHomes;
    private final boolean[] isRead;
    private final Map<Step, Step> carrySources = new HashMap<>();
    private final Set<Step> needed = new HashSet<>();
    private final Deque<Cell> work = new ArrayDeque<>();

    private DeadSteps(Routine routine) {
        this.routine = routine;
        predecessors = routine.predecessors();
        definitions = new Step[routine.cells().size()];
        parameterHomes = new ByteBlock[definitions.length];
        isRead = new boolean[definitions.length];
    }

    static void remove(Routine routine) {
        DeadSteps pass = new DeadSteps(routine);
        routine.blocks().forEach(pass::scan);
        pass.propagate();
        pass.sweep();
    }

    private void scan(ByteBlock block) {
        for (Cell parameter : block.parameters()) {
            parameterHomes[parameter.number()] = block;
        }
        Step carry = null;
        for (Step step : block.steps()) {
            step.forEachDefinition(cell -> definitions[cell.number()] = step);
            if (step.readsCarry() && carry != null) {
                carrySources.put(step, carry);
            }
            if (step.writesCarry()) {
                carry = step;
            }
            if (!step.isRemovable()) {
                need(step);
            }
        }
        if (block.exitsReadCarry()) {
            need(carry);
        }
        if (block.lastStepDecides()) {
            need(block.steps().get(block.steps().size() - 1));
        }
    }

    private void need(@Nullable Step first) {
        for (Step step = first; step != null && needed.add(step); step = carrySources.get(step)) {
            step.forEachUse(this::read);
        }
    }

    private void read(Source source) {
        if (source instanceof Cell cell && !isRead[cell.number()]) {
            isRead[cell.number()] = true;
            work.push(cell);
        }
    }

    private void propagate() {
        while (!work.isEmpty()) {
            Cell cell = work.pop();
            need(definitions[cell.number()]);
            ByteBlock home = parameterHomes[cell.number()];
            if (home != null) {
                int index = home.parameters().indexOf(cell);
                for (ByteBlock predecessor : predecessors.get(home.number())) {
                    read(predecessor.exits().get(0).arguments().get(index));
                }
            }
        }
    }

    private void sweep() {
        Tidying.removeParameters(routine, number -> !isRead[number]);
        for (ByteBlock block : routine.blocks()) {
            block.steps().retainAll(needed);
            for (Step step : block.steps()) {
                boolean givesCarry = step.isArithmetic() && step.writesCarry();
                if (givesCarry && step.output() instanceof Cell cell && !isRead[cell.number()]) {
                    step.outputs().clear();
                }
                if (step.kind() == Kind.SUBTRACT
                        && step.carry() == Step.Carry.SET
                        && step.outputs().isEmpty()) {
                    step.setKind(Kind.COMPARE);
                }
            }
        }
    }
}

package ual.backend.m6502.arrange;

import java.util.ArrayList;
import java.util.List;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.Memory;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Step;

/** A chain is a run of steps that pass the carry along, or a single step. It can only move as a whole. */
final class Chains {
    private Chains() {}

    /** The last is what the exits depend on, and may be empty. */
    static List<List<Step>> of(ByteBlock block) {
        List<List<Step>> chains = new ArrayList<>();
        boolean[] carried = block.carryNeededAfter();
        List<Step> chain = new ArrayList<>(2);
        for (int i = 0; i < carried.length; i++) {
            chain.add(block.steps().get(i));
            if (!carried[i] && !(i == carried.length - 1 && block.lastStepDecides())) {
                chains.add(chain);
                chain = new ArrayList<>(2);
            }
        }
        chains.add(chain);
        return chains;
    }

    static void write(List<List<Step>> chains, ByteBlock block) {
        block.steps().clear();
        chains.forEach(block.steps()::addAll);
    }

    /** Whether it computes cells from cells and constants alone. A move is there to be where it is. */
    static boolean isPure(List<Step> chain) {
        for (Step step : chain) {
            if (!step.isRemovable() || step.kind() == Step.Kind.MOVE) {
                return false;
            }
            for (Source input : step.inputs()) {
                if (input instanceof Memory) {
                    return false;
                }
            }
        }
        return !chain.isEmpty();
    }

    /** Whether it is pure, and each step reads one cell at most, so that doing it later keeps no more bytes alive. */
    static boolean isUnary(List<Step> chain) {
        for (Step step : chain) {
            if (step.inputs().size() == 2 && step.input(0) instanceof Cell && step.input(1) instanceof Cell) {
                return false;
            }
        }
        return isPure(chain);
    }

    static List<Cell> uses(List<Step> chain) {
        List<Cell> cells = new ArrayList<>();
        chain.forEach(step -> step.forEachUse(cells::add));
        return cells;
    }

    static List<Cell> definitions(List<Step> chain) {
        List<Cell> cells = new ArrayList<>();
        chain.forEach(step -> step.forEachDefinition(cells::add));
        return cells;
    }
}

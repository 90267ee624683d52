package ual.backend.m6502.arrange;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.ByteBlock.Exit;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.Condition;
import ual.backend.m6502.bytes.Routine;
import ual.backend.m6502.bytes.Source;

/** Removes the parameters and blocks that splitting makes for want of knowing better. */
final class Tidying {
    private Tidying() {}

    /** A parameter that only ever gets one source is that source. Often only some bytes of a value change in a loop. */
    static void removeTrivialParameters(Routine routine) {
        @Nullable Source[] replacements = new Source[routine.cells().size()];
        List<List<ByteBlock>> predecessors = routine.predecessors();
        boolean changed = true;
        while (changed) {
            changed = false;
            for (ByteBlock block : routine.blocks()) {
                for (int i = 0; i < block.parameters().size(); i++) {
                    Cell parameter = block.parameters().get(i);
                    if (replacements[parameter.number()] == null) {
                        Source only = onlyArgument(predecessors.get(block.number()), i, parameter, replacements);
                        replacements[parameter.number()] = only;
                        changed |= only != null;
                    }
                }
            }
        }
        routine.replace(source -> resolve(source, replacements));
        removeParameters(routine, number -> replacements[number] != null);
    }

    private static @Nullable Source onlyArgument(
            List<ByteBlock> predecessors, int index, Cell parameter, @Nullable Source[] replacements) {
        Source only = null;
        for (ByteBlock predecessor : predecessors) {
            Source argument = resolve(predecessor.exits().get(0).arguments().get(index), replacements);
            if (!argument.equals(parameter)) {
                if (only != null && !only.equals(argument)) {
                    return null;
                }
                only = argument;
            }
        }
        return only;
    }

    private static Source resolve(Source source, @Nullable Source[] replacements) {
        Source resolved = source;
        while (resolved instanceof Cell cell) {
            Source next = replacements[cell.number()];
            if (next == null) {
                break;
            }
            resolved = next;
        }
        return resolved;
    }

    /** By cell number, with their arguments. */
    static void removeParameters(Routine routine, IntPredicate goes) {
        for (ByteBlock block : routine.blocks()) {
            for (Exit exit : block.exits()) {
                for (int i = exit.arguments().size() - 1; i >= 0; i--) {
                    if (goes.test(exit.target().parameters().get(i).number())) {
                        exit.arguments().remove(i);
                    }
                }
            }
        }
        for (ByteBlock block : routine.blocks()) {
            block.parameters().removeIf(parameter -> goes.test(parameter.number()));
        }
    }

    /** Appends a block to the one before it, if that is the only way in. Preheaders stay. */
    static void joinBlocks(Routine routine) {
        Set<ByteBlock> preheaders = new HashSet<>();
        for (ByteBlock block : routine.blocks()) {
            ByteBlock.Loop loop = block.loop();
            if (loop != null) {
                preheaders.add(loop.preheader());
                preheaders.add(loop.header());
            }
        }
        List<List<ByteBlock>> predecessors = routine.predecessors();
        for (ByteBlock block : routine.blocks()) {
            while (block.exits().size() == 1 && !block.lastStepDecides()) {
                ByteBlock next = block.exits().get(0).target();
                if (predecessors.get(next.number()).size() > 1 || preheaders.contains(next)) {
                    break;
                }
                block.steps().addAll(next.steps());
                block.exits().clear();
                block.exits().addAll(next.exits());
                next.steps().clear();
                next.exits().clear();
            }
        }
        routine.renumber();
    }

    /** For a routine that has no parameters left. */
    static void skipEmptyBlocks(Routine routine) {
        for (ByteBlock block : routine.blocks()) {
            block.exits().replaceAll(exit -> new Exit(exit.condition(), beyond(exit.target()), new ArrayList<>(0)));
            List<Exit> exits = block.exits();
            if (exits.size() == 2
                    && exits.get(0).condition() != Condition.ALWAYS
                    && exits.get(0).target().equals(exits.get(1).target())) {
                exits.remove(0);
            }
        }
        routine.renumber();
    }

    private static ByteBlock beyond(ByteBlock start) {
        Set<ByteBlock> seen = new HashSet<>();
        ByteBlock block = start;
        while (block.steps().isEmpty() && block.exits().size() == 1 && seen.add(block)) {
            block = block.exits().get(0).target();
        }
        return block;
    }
}

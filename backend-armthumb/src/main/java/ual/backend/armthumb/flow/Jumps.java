package ual.backend.armthumb.flow;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import ual.backend.armthumb.instruction.Operation;

/** Simplifies the graph of blocks. */
final class Jumps {
    private static final int LONGEST_THREAD = 16;

    private record Ending(List<Operation> operations, Exit exit, List<BasicBlock> successors) {}

    private Jumps() {}

    /** Goes round empty blocks, shares equal ones, and joins a block to the only one that leads to it. */
    static void simplify(Code code) {
        Map<Ending, BasicBlock> firsts = new HashMap<>();
        for (BasicBlock block : code.blocks()) {
            BasicBlock first = firsts.putIfAbsent(endingOf(block, block.lines().size()), block);
            if (first != null && block.exit() instanceof Exit.Leave) {
                block.lines().clear();
                block.jumpTo(first);
            }
        }
        for (BasicBlock block : code.blocks()) {
            block.successors().replaceAll(Jumps::destination);
            List<BasicBlock> successors = block.successors();
            if (block.exit() instanceof Exit.Fork) {
                if (successors.get(0).equals(successors.get(1)) || isUnreachable(successors.get(1))) {
                    block.jumpTo(successors.get(0));
                } else if (isUnreachable(successors.get(0))) {
                    block.jumpTo(successors.get(1));
                }
            }
        }
        code.removeUnreachable();
        Map<BasicBlock, List<BasicBlock>> predecessors = code.predecessors();
        for (BasicBlock block : code.reversePostorder()) {
            while (block.exit() instanceof Exit.Jump) {
                BasicBlock next = block.successors().get(0);
                boolean isOnlyWayIn = predecessors.getOrDefault(next, List.of()).size() == 1
                        && !next.equals(code.entry())
                        && !next.equals(block);
                if (isOnlyWayIn) {
                    block.continueWith(next);
                    next.end(Exit.UNREACHABLE, List.of());
                } else if (next.lines().isEmpty() && next.successors().isEmpty()) {
                    block.continueWith(next);
                } else {
                    break;
                }
            }
        }
        code.removeUnreachable();
    }

    private static boolean isUnreachable(BasicBlock block) {
        return block.lines().isEmpty() && block.exit() instanceof Exit.Unreachable;
    }

    private static BasicBlock destination(BasicBlock start) {
        BasicBlock block = start;
        for (int i = 0; i < LONGEST_THREAD && block.lines().isEmpty() && block.exit() instanceof Exit.Jump; i++) {
            block = block.successors().get(0);
        }
        return block;
    }

    private static Ending endingOf(BasicBlock block, int length) {
        List<Operation> operations = new ArrayList<>();
        for (Line line : block.lines()
                .subList(block.lines().size() - length, block.lines().size())) {
            operations.add(line.operation());
        }
        return new Ending(operations, block.exit(), List.copyOf(block.successors()));
    }

    /** Blocks that end alike jump to one copy of their ending. Tells whether any did. */
    static boolean shareEndings(Code code) {
        Map<Ending, List<BasicBlock>> groups = new LinkedHashMap<>();
        for (BasicBlock block : code.blocks()) {
            if (!block.lines().isEmpty()) {
                groups.computeIfAbsent(endingOf(block, 1), key -> new ArrayList<>())
                        .add(block);
            }
        }
        groups.values().removeIf(group -> group.size() < 2);
        Map<BasicBlock, BasicBlock> endingsAfter = new HashMap<>();
        for (List<BasicBlock> group : groups.values()) {
            BasicBlock last = group.get(group.size() - 1);
            int length = commonLength(group);
            BasicBlock ending = new BasicBlock(0);
            ending.lines()
                    .addAll(last.lines()
                            .subList(last.lines().size() - length, last.lines().size()));
            ending.end(last.exit(), last.successors());
            for (BasicBlock block : group) {
                block.lines()
                        .subList(block.lines().size() - length, block.lines().size())
                        .clear();
                block.jumpTo(ending);
                ending.addFrequency(block.frequency());
            }
            endingsAfter.put(last, ending);
        }
        List<BasicBlock> blocks = List.copyOf(code.blocks());
        code.blocks().clear();
        for (BasicBlock block : blocks) {
            code.blocks().add(block);
            BasicBlock ending = endingsAfter.get(block);
            if (ending != null) {
                code.blocks().add(ending);
            }
        }
        return !groups.isEmpty();
    }

    private static int commonLength(List<BasicBlock> group) {
        List<Line> model = group.get(0).lines();
        int length = model.size();
        for (BasicBlock block : group) {
            List<Line> lines = block.lines();
            int same = 0;
            while (same < Math.min(length, lines.size()) && fromEnd(lines, same).equals(fromEnd(model, same))) {
                same++;
            }
            length = same;
        }
        return length;
    }

    private static Operation fromEnd(List<Line> lines, int distance) {
        return lines.get(lines.size() - 1 - distance).operation();
    }
}

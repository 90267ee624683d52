package ual.ir.infer;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Program;
import ual.ir.Value;
import ual.ir.graph.CallGraph;
import ual.ir.graph.FlowGraph;

/**
 * Finds the reads of globals that may come before any assignment. The others never see the initial nil.
 *
 * <p>A set holds the globals that may still be unassigned. One walk up the call graph finds what each function may leave
 * unassigned, and one walk down what may be unassigned when it is entered.
 */
final class Initialisation {
    private final Program program;
    private final Map<Global, Integer> numbers = new HashMap<>();
    private final Map<Function, FlowGraph> graphs = new HashMap<>();
    private final Map<Function, BitSet> leftUnassigned = new HashMap<>();
    private final Map<Function, BitSet> atEntry = new HashMap<>();
    private final Set<Instruction> earlyReads = new HashSet<>();
    /** For a global that starts as nil, what may be unassigned wherever it is assigned, and so when it is found to be set. */
    private final Map<Global, BitSet> whenSet = new HashMap<>();

    private boolean hasGrown;
    private boolean hasSetMore;

    Initialisation(Program program) {
        this.program = program;
        if (program.globals().isEmpty()) {
            return;
        }
        program.globals().forEach(global -> numbers.put(global, numbers.size()));
        List<List<Function>> components = new CallGraph(program).components();
        for (List<Function> component : components) {
            for (Function function : component) {
                leftUnassigned.put(function, walk(function, everything(), false));
            }
        }
        program.roots().forEach(root -> atEntry.put(root, everything()));
        do {
            hasSetMore = false;
            walkDown(components);
        } while (hasSetMore && !program.handlers().isEmpty());
    }

    private void walkDown(List<List<Function>> components) {
        for (int i = components.size() - 1; i >= 0; i--) {
            do {
                hasGrown = false;
                for (Function function : components.get(i)) {
                    BitSet unassigned = atEntry.get(function);
                    if (unassigned != null && !unassigned.isEmpty()) {
                        walk(function, unassigned, true);
                    }
                }
            } while (hasGrown && components.get(i).size() > 1);
        }
    }

    /** What may be unassigned along the edge. So a handler's action sees what was assigned before it was installed. */
    private BitSet along(Instruction end, Edge edge, BitSet unassigned) {
        Instruction read =
                end.op() == Op.BRANCH && edge.equals(end.edges().get(0)) && end.operand(0) instanceof Value tested
                        ? tested.definition()
                        : null;
        if (program.handlers().isEmpty()
                || read == null
                || !(read.attribute() instanceof Global global)
                || !global.initial().equals(Constant.NIL)) {
            return unassigned;
        }
        BitSet less = (BitSet) unassigned.clone();
        less.and(whenSet.getOrDefault(global, new BitSet()));
        return less;
    }

    boolean maySeeInitialValue(Instruction read) {
        return earlyReads.contains(read);
    }

    FlowGraph graphOf(Function function) {
        return graphs.computeIfAbsent(function, FlowGraph::new);
    }

    private BitSet everything() {
        BitSet all = new BitSet();
        all.set(0, numbers.size());
        return all;
    }

    /** Gives what may be unassigned at a return. */
    private BitSet walk(Function function, BitSet start, boolean records) {
        FlowGraph graph = graphOf(function);
        BitSet[] before = new BitSet[graph.blocks().size()];
        before[0] = (BitSet) start.clone();
        BitSet atReturn = new BitSet();
        BitSet pending = new BitSet();
        pending.set(0);
        for (int at = 0; at >= 0; at = pending.nextSetBit(0)) {
            pending.clear(at);
            Block block = graph.blocks().get(at);
            BitSet unassigned = (BitSet) before[at].clone();
            for (Instruction instruction : block.instructions()) {
                if (records) {
                    record(instruction, unassigned);
                }
                pass(instruction, unassigned);
            }
            if (block.terminator().op() == Op.RETURN) {
                atReturn.or(unassigned);
            }
            for (Edge edge : block.edges()) {
                int target = graph.number(edge.target());
                if (before[target] == null) {
                    before[target] = new BitSet();
                }
                if (grow(before[target], records ? along(block.terminator(), edge, unassigned) : unassigned)) {
                    pending.set(target);
                }
            }
        }
        return atReturn;
    }

    private void pass(Instruction instruction, BitSet unassigned) {
        if (instruction.op() == Op.SET_GLOBAL) {
            unassigned.clear(numberOf(instruction));
        } else if (instruction.op() == Op.CALL) {
            BitSet left = leftUnassigned.get(instruction.callee());
            if (left != null) {
                unassigned.and(left);
            }
        }
    }

    private void record(Instruction instruction, BitSet unassigned) {
        Function callee = instruction.callee();
        if (instruction.op() == Op.GET_GLOBAL && unassigned.get(numberOf(instruction))) {
            earlyReads.add(instruction);
        } else if (instruction.op() == Op.SET_GLOBAL && !program.handlers().isEmpty()) {
            hasSetMore |=
                    grow(whenSet.computeIfAbsent((Global) instruction.attribute(), global -> new BitSet()), unassigned);
        } else if (callee != null) {
            enter(callee, unassigned);
        } else if (instruction.op() == Op.APPLY) {
            program.functionValues().values().forEach(target -> enter(target, unassigned));
        }
    }

    private void enter(Function callee, BitSet unassigned) {
        hasGrown |= grow(atEntry.computeIfAbsent(callee, unused -> new BitSet()), unassigned);
    }

    private int numberOf(Instruction access) {
        return Objects.requireNonNull(numbers.get((Global) access.attribute()));
    }

    private static boolean grow(BitSet set, BitSet more) {
        int size = set.cardinality();
        set.or(more);
        return set.cardinality() > size;
    }
}

package ual.backend.tinygo;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.backend.tinygo.syntax.Stmt;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Op;
import ual.ir.Program;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;

/**
 * Where each node of a flow graph stands in structured code.
 *
 * <p>A node with one way in is written at the end of that way. One with several follows the statement of its immediate
 * dominator or, if it lies outside a loop that the dominator is in, follows that loop. A loop that this gives no follower
 * takes its main exit as one. In a graph with a cycle that has two ways in, all the nodes follow the entry.
 */
final class Outline {
    private final Map<Node, Block> blocks = new HashMap<>();
    private final Map<Block, Node> nodes = new HashMap<>();
    private final Map<Node, List<Node>> afterStatement = new HashMap<>();
    private final Map<Node, List<Node>> afterLoop = new HashMap<>();
    private final Map<Node, Node> advances = new HashMap<>();
    private final Set<Node> placed = new HashSet<>();
    private final List<Node> backTargets = new ArrayList<>();
    private final FlowGraph graph;
    private boolean isReducible = true;

    Outline(List<Node> all) {
        graph = new FlowGraph(skeleton(all));
        findBackEdges();
        if (!isReducible) {
            graph.blocks().subList(1, graph.blocks().size()).forEach(block -> place(block, afterStatement, all.get(0)));
            return;
        }
        Loops loops = new Loops(graph);
        for (Loops.Loop loop : loops.innermostFirst()) {
            afterLoop.put(node(loop.header()), new ArrayList<>());
            findAdvance(loop);
        }
        for (Block block : graph.blocks()) {
            if (isMerge(block) && !placed.contains(node(block))) {
                Loops.Loop left = outermostLeft(loops, block);
                place(
                        block,
                        left == null ? afterStatement : afterLoop,
                        node(left == null ? graph.immediateDominator(block) : left.header()));
            }
        }
        for (Loops.Loop loop : loops.innermostFirst()) {
            Block exit = afterLoop(node(loop.header())).isEmpty() ? mainExit(loops, loop) : null;
            if (exit != null) {
                place(exit, afterLoop, node(loop.header()));
            }
        }
    }

    /** The same graph as blocks of the IR, whose analyses can then be used. */
    private Function skeleton(List<Node> all) {
        Function function = new Program().entry();
        for (Node node : all) {
            blocks.put(node, blocks.isEmpty() ? function.entry() : function.addBlock());
            nodes.put(block(node), node);
        }
        for (Node node : all) {
            List<Edge> edges =
                    new Builder(function, block(node)).emit(Op.SWITCH).edges();
            node.targets.stream().distinct().forEach(target -> edges.add(Edge.to(block(target))));
        }
        return function;
    }

    private Block block(Node node) {
        return Objects.requireNonNull(blocks.get(node));
    }

    private Node node(Block block) {
        return Objects.requireNonNull(nodes.get(block));
    }

    private void findBackEdges() {
        for (Block block : graph.blocks()) {
            for (Edge edge : block.edges()) {
                if (graph.number(edge.target()) <= graph.number(block)) {
                    backTargets.add(node(edge.target()));
                    isReducible &= graph.dominates(edge.target(), block);
                }
            }
        }
    }

    /** The nodes that a {@code goto} further down leads back to. */
    List<Node> enteredFromBelow() {
        return isReducible ? List.of() : backTargets;
    }

    private boolean isMerge(Block block) {
        return graph.incoming(block).stream()
                        .filter(way -> !graph.dominates(block, way.from()))
                        .count()
                > 1;
    }

    private void place(Block block, Map<Node, List<Node>> followers, Node leader) {
        followers.computeIfAbsent(leader, n -> new ArrayList<>()).add(node(block));
        placed.add(node(block));
    }

    private Loops.@Nullable Loop outermostLeft(Loops loops, Block block) {
        Loops.Loop left = null;
        Loops.Loop loop = loops.around(graph.immediateDominator(block));
        for (; loop != null && !loop.blocks().contains(block); loop = loop.parent()) {
            left = loop;
        }
        return left;
    }

    /** If every round ends by stepping a variable that the loop's test reads, that is the third clause of the {@code for}. */
    private void findAdvance(Loops.Loop loop) {
        List<FlowGraph.Incoming> back = graph.incoming(loop.header()).stream()
                .filter(way -> loop.blocks().contains(way.from()))
                .toList();
        Node header = node(loop.header());
        Node last = node(back.get(0).from());
        if (back.size() == 1
                && last.decider == null
                && last.statements.size() == 1
                && last.statements.get(0) instanceof Stmt.Assign step
                && step.update() != null
                && header.decider != null
                && header.decider.locals().contains(step.targets().get(0))) {
            advances.put(header, last);
            placed.add(last);
        }
    }

    /** The one exit from which the code goes on; or if all end the function, the first. */
    private @Nullable Block mainExit(Loops loops, Loops.Loop loop) {
        List<Block> exits = new ArrayList<>();
        List<Block> goingOn = new ArrayList<>();
        for (Block inside : loop.blocks()) {
            for (Edge edge : inside.edges()) {
                Block exit = edge.target();
                if (!loop.blocks().contains(exit)) {
                    boolean isOwn = !placed.contains(node(exit))
                            && graph.dominates(inside, exit)
                            && loop.equals(outermostLeft(loops, exit));
                    if (isOwn) {
                        exits.add(exit);
                    }
                    if (placed.contains(node(exit)) || !graph.dominates(inside, exit) || goesOn(exit)) {
                        goingOn.add(exit);
                    }
                }
            }
        }
        if (goingOn.isEmpty()) {
            return exits.isEmpty() ? null : exits.get(0);
        }
        return goingOn.size() == 1 && exits.contains(goingOn.get(0)) ? goingOn.get(0) : null;
    }

    /** Whether any way leads out of the blocks that this one dominates. */
    private boolean goesOn(Block top) {
        Set<Block> seen = new HashSet<>(List.of(top));
        List<Block> work = new ArrayList<>(seen);
        while (!work.isEmpty()) {
            for (Edge edge : work.remove(work.size() - 1).edges()) {
                if (!graph.dominates(top, edge.target())) {
                    return true;
                }
                if (seen.add(edge.target())) {
                    work.add(edge.target());
                }
            }
        }
        return false;
    }

    boolean startsLoop(Node node) {
        return afterLoop.containsKey(node);
    }

    /** Whether it has a place of its own, to which its ways in must jump. */
    boolean isPlaced(Node node) {
        return placed.contains(node);
    }

    List<Node> afterStatement(Node node) {
        return afterStatement.getOrDefault(node, List.of());
    }

    List<Node> afterLoop(Node header) {
        return afterLoop.getOrDefault(header, List.of());
    }

    @Nullable
    Node advance(Node header) {
        return advances.get(header);
    }
}

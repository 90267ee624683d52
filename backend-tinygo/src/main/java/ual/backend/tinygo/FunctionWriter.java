package ual.backend.tinygo;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import ual.backend.tinygo.syntax.Declarations;
import ual.backend.tinygo.syntax.Expr;
import ual.backend.tinygo.syntax.GoType;
import ual.backend.tinygo.syntax.Printer;
import ual.backend.tinygo.syntax.Stmt;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.graph.FlowGraph;

/** Writes one function: its instructions as expressions and statements, then its flow graph as structured code. */
final class FunctionWriter {
    private final Function function;
    private final Symbols symbols;
    private final FlowGraph graph;
    private final Trees trees;
    private final Variables variables;
    private final Expressions expressions;
    private final Statements statements;
    private final Map<Block, Node> nodeOfBlock = new HashMap<>();
    private final List<Node> nodes = new ArrayList<>();

    FunctionWriter(Function function, Symbols symbols, Helpers helpers) {
        this.function = function;
        this.symbols = symbols;
        graph = new FlowGraph(function);
        trees = new Trees(function, symbols);
        variables = new Variables(graph, trees, symbols);
        expressions = new Expressions(symbols, trees, variables, helpers);
        statements = new Statements(symbols, trees, variables, expressions);
    }

    /** A function that counts its depth faults in place of overflowing Go's stack. */
    String write(boolean countsDepth) {
        List<Expr.Local> parameters =
                function.parameters().stream().map(variables::of).toList();
        graph.blocks().forEach(this::translate);
        List<Stmt> body = Structurer.write(nodes);
        Stmt last = body.isEmpty() ? null : body.get(body.size() - 1);
        if (function.resultTypes().isEmpty()
                && (last instanceof Stmt.Return || Stmt.unreachable().equals(last))) {
            body.remove(body.size() - 1);
        }
        Declarations.add(parameters, body);
        if (countsDepth) {
            body.addAll(0, List.of(new Stmt.Run(Expr.call("enterCall")), new Stmt.Run(Expr.call("defer leaveCall"))));
        }
        return Printer.function(heading(parameters), body);
    }

    private String heading(List<Expr.Local> parameters) {
        StringJoiner taken = new StringJoiner(", ", "func " + symbols.of(function) + "(", ")");
        parameters.forEach(
                parameter -> taken.add(parameter.name() + " " + parameter.type().spelling()));
        int count = function.resultTypes().size();
        StringJoiner given =
                count > 1 ? new StringJoiner(", ", " (", ")") : new StringJoiner("", " ", "").setEmptyValue("");
        for (int i = 0; i < count; i++) {
            given.add(symbols.resultType(function, i).spelling());
        }
        return taken.toString() + given;
    }

    private Node nodeOf(Block block) {
        return nodeOfBlock.computeIfAbsent(block, b -> new Node());
    }

    private void translate(Block block) {
        Node node = nodeOf(block);
        nodes.add(node);
        List<Instruction> roots = trees.roots(block);
        roots.subList(0, roots.size() - 1).forEach(root -> node.statements.addAll(statements.of(root)));
        Instruction last = block.terminator();
        switch (last.op()) {
            case RETURN -> {
                List<Expr> values = new ArrayList<>();
                for (int i = 0; i < last.operands().size(); i++) {
                    values.add(expressions.operand(last, i, symbols.resultType(function, i)));
                }
                node.statements.add(new Stmt.Return(values));
            }
            case UNREACHABLE -> node.statements.add(Stmt.unreachable());
            case JUMP -> {
                node.statements.addAll(moves(last.edges().get(0)));
                splitOffStep(node).targets.add(nodeOf(last.edges().get(0).target()));
            }
            default -> {
                node.keys = last.attribute() instanceof Attribute.Keys keys ? keys.values() : null;
                node.decider = expressions.operand(last, 0, node.keys == null ? GoType.BOOL : GoType.INT);
                for (Edge edge : last.edges()) {
                    Node way = new Node();
                    way.statements.addAll(moves(edge));
                    way.targets.add(nodeOf(edge.target()));
                    node.targets.add(way);
                    nodes.add(way);
                }
            }
        }
    }

    /** A last statement such as {@code i++} gets a node of its own, which may become a clause of a {@code for}. */
    private Node splitOffStep(Node node) {
        int last = node.statements.size() - 1;
        if (last < 1 || !(node.statements.get(last) instanceof Stmt.Assign step && step.update() != null)) {
            return node;
        }
        Node tail = new Node();
        tail.statements.add(node.statements.remove(last));
        node.targets.add(tail);
        nodes.add(tail);
        return tail;
    }

    /** One assignment each, unless one would overwrite what another reads. */
    private List<Stmt> moves(Edge edge) {
        List<Expr> targets = new ArrayList<>();
        List<Expr> values = new ArrayList<>();
        for (int i = 0; i < edge.arguments().size(); i++) {
            Expr.Local target = variables.of(edge.target().parameters().get(i));
            Expr value = expressions.term(edge.arguments().get(i)).as(target.type());
            if (!value.equals(target)) {
                targets.add(target);
                values.add(value);
            }
        }
        if (values.stream().flatMap(value -> value.locals().stream()).anyMatch(targets::contains)) {
            return List.of(new Stmt.Assign(targets, values, false));
        }
        // The first parameter is a loop's counter as a rule, and so stands next to the loop.
        List<Stmt> moves = new ArrayList<>();
        for (int i = 0; i < targets.size(); i++) {
            moves.add(0, new Stmt.Assign(targets.get(i), values.get(i)));
        }
        return moves;
    }
}

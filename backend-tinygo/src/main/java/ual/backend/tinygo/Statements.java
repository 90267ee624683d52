package ual.backend.tinygo;

import static ual.backend.tinygo.syntax.Expr.call;
import static ual.backend.tinygo.syntax.GoType.BOOL;
import static ual.backend.tinygo.syntax.GoType.INT;
import static ual.backend.tinygo.syntax.GoType.STRING;
import static ual.backend.tinygo.syntax.GoType.VALUE;

import java.util.ArrayList;
import java.util.List;
import ual.backend.tinygo.syntax.Expr;
import ual.backend.tinygo.syntax.GoType;
import ual.backend.tinygo.syntax.Stmt;
import ual.ir.Attribute;
import ual.ir.Fault;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Value;

/** Writes the instructions that stand on a line of their own: assignments, checks and effects. */
final class Statements {
    private final Symbols symbols;
    private final Trees trees;
    private final Variables variables;
    private final Expressions expressions;

    Statements(Symbols symbols, Trees trees, Variables variables, Expressions expressions) {
        this.symbols = symbols;
        this.trees = trees;
        this.variables = variables;
        this.expressions = expressions;
    }

    List<Stmt> of(Instruction instruction) {
        Op op = instruction.op();
        if (op == Op.RUNTIME
                && ((Attribute.Name) instruction.attribute()).text().equals("board.Start")) {
            return List.of();
        }
        if (instruction.results().isEmpty()) {
            Stmt action = act(instruction);
            boolean changesNothing =
                    action instanceof Stmt.Assign assign && assign.targets().equals(assign.values());
            return changesNothing ? List.of() : List.of(action);
        }
        Term term = expressions.compute(instruction);
        List<Expr> targets = new ArrayList<>();
        instruction.results().forEach(result -> targets.add(variables.of(result)));
        boolean isCall = op == Op.CALL || op == Op.RUNTIME || op == Op.POP;
        if (isCall && instruction.results().stream().noneMatch(trees::isUsed)) {
            return List.of(new Stmt.Run(term.expression()));
        }
        if (targets.size() == 1) {
            Expr value = term.as(symbols.typeOf(instruction.result()));
            return value.equals(targets.get(0)) ? List.of() : List.of(new Stmt.Assign(targets.get(0), value));
        }
        return receive(instruction, targets, term.expression());
    }

    /** Go converts none of several results, so one of the wrong type goes by way of another variable. */
    private List<Stmt> receive(Instruction call, List<Expr> targets, Expr results) {
        List<Stmt> statements = new ArrayList<>();
        for (int i = 0; i < targets.size(); i++) {
            Value result = call.results().get(i);
            GoType given = call.attribute() instanceof Function callee ? symbols.resultType(callee, i) : INT;
            if (given != symbols.typeOf(result) && trees.isUsed(result)) {
                Expr between = variables.spare(given);
                statements.add(
                        new Stmt.Assign(targets.set(i, between), new Term(between, given).as(symbols.typeOf(result))));
            }
        }
        statements.add(0, new Stmt.Assign(targets, List.of(results), false));
        return statements;
    }

    private Stmt act(Instruction instruction) {
        return switch (instruction.op()) {
            case SET_GLOBAL -> {
                Term global = symbols.of((Global) instruction.attribute());
                boolean isRead =
                        !symbols.facts().of((Global) instruction.attribute()).isEmpty();
                Expr value = expressions.operand(instruction, 0, isRead ? global.type() : VALUE);
                yield isRead
                        ? new Stmt.Assign(global.expression(), value)
                        : new Stmt.Assign(new Expr.Atom("_"), call("any", value));
            }
            case SET -> set(instruction);
            case REQUIRE ->
                faultUnless(expressions.operand(instruction, 0, BOOL), (Fault) instruction.attribute(), instruction);
            case EXPECT -> faultUnless(expressions.kindTest(instruction), Fault.WRONG_TYPE, instruction);
            default -> new Stmt.Run(effect(instruction));
        };
    }

    private Stmt faultUnless(Expr condition, Fault fault, Instruction check) {
        Expr report = call(Names.identifier(fault.handler()), expressions.operand(check, 1, INT));
        return new Stmt.If(condition.negated(), new ArrayList<>(List.of(new Stmt.Run(report))), new ArrayList<>());
    }

    private Expr effect(Instruction instruction) {
        return switch (instruction.op()) {
            case EXPECT_ORDERED -> expressions.helper("expectOrdered", instruction, VALUE, VALUE, INT);
            case SET_BYTE -> expressions.helper("setByte", instruction, STRING, INT);
            case COPY_BYTES -> expressions.helper("copyBytes", instruction, STRING, INT, STRING, INT);
            case NEED -> expressions.helper("need", instruction, GoType.STACK, INT);
            case ROOM -> expressions.helper("room", instruction, GoType.STACK, INT);
            case PUSH -> expressions.helper("push", instruction, GoType.STACK, VALUE);
            case ROLL -> expressions.helper("roll", instruction, GoType.STACK, INT);
            case CLEAR -> expressions.helper("empty", instruction, GoType.STACK);
            case STORE ->
                call(
                        "poke" + Expressions.bits(instruction),
                        expressions.address(instruction),
                        expressions.operand(instruction, 2, INT));
            default -> expressions.compute(instruction).expression();
        };
    }

    private Stmt set(Instruction set) {
        GoType container = expressions.typeAt(set, 0);
        if (container.isSlice() && expressions.typeAt(set, 1) == INT) {
            List<Expr> operands = expressions.operands(set, container, INT, container.element(), INT);
            if (Expressions.isPlainAccess(set)) {
                return new Stmt.Assign(new Expr.Index(operands.get(0), operands.get(1)), operands.get(2));
            }
            boolean isWidened =
                    operands.get(2) instanceof Expr.Widened || operands.get(2).equals(Term.NIL.expression());
            return new Stmt.Run(new Expr.Call(isWidened ? "setItem[any]" : "setItem", operands));
        }
        if (expressions.isFieldAccess(set)) {
            return new Stmt.Run(new Expr.Call(
                    "setField", expressions.operands(set, GoType.TABLE, VALUE).subList(0, 3)));
        }
        return new Stmt.Run(expressions.helper("setAny", set, VALUE, VALUE, VALUE, INT));
    }
}

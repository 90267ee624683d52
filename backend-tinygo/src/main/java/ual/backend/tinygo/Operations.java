package ual.backend.tinygo;

import static ual.backend.tinygo.syntax.Expr.call;
import static ual.backend.tinygo.syntax.GoType.BOOL;
import static ual.backend.tinygo.syntax.GoType.INT;
import static ual.backend.tinygo.syntax.GoType.STRING;
import static ual.backend.tinygo.syntax.GoType.VALUE;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import ual.backend.tinygo.syntax.Expr;
import ual.backend.tinygo.syntax.GoType;
import ual.backend.tinygo.syntax.Stmt;
import ual.ir.Access;
import ual.ir.Attribute;
import ual.ir.Constant;
import ual.ir.Fault;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Rejection;
import ual.ir.Value;
import ual.ir.infer.Fact;
import ual.ir.infer.Site;

/** Writes instructions in Go: with Go's own operators where the types are known, and with the helpers where not. */
final class Operations {
    private final Symbols symbols;
    private final Trees trees;
    private final Variables variables;
    private final Helpers helpers;

    Operations(Symbols symbols, Trees trees, Variables variables, Helpers helpers) {
        this.symbols = symbols;
        this.trees = trees;
        this.variables = variables;
        this.helpers = helpers;
    }

    Term term(Operand operand) {
        if (!(operand instanceof Value value)) {
            return symbols.of((Constant) operand);
        }
        Instruction definition = value.definition();
        if (definition != null && trees.isFolded(value)) {
            return compute(definition);
        }
        Expr.Local local = variables.of(value);
        return new Term(local, local.type());
    }

    Expr operand(Instruction instruction, int index, GoType wanted) {
        return term(instruction.operand(index)).as(wanted);
    }

    /** The narrowest type of an operand, as it is at the instruction. */
    private GoType typeAt(Instruction instruction, int index) {
        Operand operand = instruction.operand(index);
        GoType declared = operand instanceof Value value
                ? symbols.typeOf(value)
                : symbols.of((Constant) operand).type();
        Fact fact = symbols.facts().at(instruction, index);
        if (declared == BOOL) {
            return INT;
        }
        return declared != VALUE || fact.isEmpty() ? declared : Symbols.typeOf(fact);
    }

    private List<Expr> operands(Instruction instruction, GoType... types) {
        List<Expr> operands = new ArrayList<>();
        for (int i = 0; i < instruction.operands().size(); i++) {
            operands.add(operand(instruction, i, types[Math.min(i, types.length - 1)]));
        }
        return operands;
    }

    /** A call of a helper with all the operands, of which those past the last type given have that type. */
    private Expr helper(String name, Instruction instruction, GoType... types) {
        return new Expr.Call(name, operands(instruction, types));
    }

    List<Stmt> statements(Instruction instruction) {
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
        Term term = compute(instruction);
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
                Expr value = operand(instruction, 0, isRead ? global.type() : VALUE);
                yield isRead
                        ? new Stmt.Assign(global.expression(), value)
                        : new Stmt.Assign(new Expr.Atom("_"), call("any", value));
            }
            case SET -> set(instruction);
            case REQUIRE -> faultUnless(operand(instruction, 0, BOOL), (Fault) instruction.attribute(), instruction);
            case EXPECT -> faultUnless(kindTest(instruction), Fault.WRONG_TYPE, instruction);
            default -> new Stmt.Run(effect(instruction));
        };
    }

    private Stmt faultUnless(Expr condition, Fault fault, Instruction check) {
        Expr report = call(Names.identifier(fault.handler()), operand(check, 1, INT));
        return new Stmt.If(condition.negated(), new ArrayList<>(List.of(new Stmt.Run(report))), new ArrayList<>());
    }

    private Expr effect(Instruction instruction) {
        return switch (instruction.op()) {
            case EXPECT_ORDERED -> helper("expectOrdered", instruction, VALUE, VALUE, INT);
            case SET_BYTE -> helper("setByte", instruction, STRING, INT);
            case COPY_BYTES -> helper("copyBytes", instruction, STRING, INT, STRING, INT);
            case NEED -> helper("need", instruction, GoType.STACK, INT);
            case ROOM -> helper("room", instruction, GoType.STACK, INT);
            case PUSH -> helper("push", instruction, GoType.STACK, VALUE);
            case ROLL -> helper("roll", instruction, GoType.STACK, INT);
            case CLEAR -> helper("empty", instruction, GoType.STACK);
            case STORE -> call("poke" + bits(instruction), address(instruction), operand(instruction, 2, INT));
            default -> compute(instruction).expression();
        };
    }

    private Stmt set(Instruction set) {
        GoType container = typeAt(set, 0);
        if (container.isSlice() && typeAt(set, 1) == INT) {
            List<Expr> operands = operands(set, container, INT, container.element(), INT);
            if (isPlainAccess(set)) {
                return new Stmt.Assign(new Expr.Index(operands.get(0), operands.get(1)), operands.get(2));
            }
            boolean isWidened =
                    operands.get(2) instanceof Expr.Widened || operands.get(2).equals(Term.NIL.expression());
            return new Stmt.Run(new Expr.Call(isWidened ? "setItem[any]" : "setItem", operands));
        }
        if (isFieldAccess(set)) {
            return new Stmt.Run(
                    new Expr.Call("setField", operands(set, GoType.TABLE, VALUE).subList(0, 3)));
        }
        return new Stmt.Run(helper("setAny", set, VALUE, VALUE, VALUE, INT));
    }

    private Term get(Instruction get) {
        GoType container = typeAt(get, 0);
        if ((container.isSlice() || container == STRING) && typeAt(get, 1) == INT) {
            return isPlainAccess(get)
                    ? new Term(new Expr.Index(operand(get, 0, container), operand(get, 1, INT)), container.element())
                    : new Term(
                            helper(container == STRING ? "byteAt" : "itemAt", get, container, INT),
                            container.element());
        }
        if (isFieldAccess(get)) {
            return new Term(call("field", operand(get, 0, GoType.TABLE), operand(get, 1, VALUE)), VALUE);
        }
        return new Term(helper("getAny", get, VALUE, VALUE, INT), VALUE);
    }

    private static boolean cannotFault(Instruction access) {
        return access.operand(access.operands().size() - 1).equals(Constant.ZERO);
    }

    /** Go refuses a constant index that it can see is outside, even in code that never runs. */
    private static boolean isPlainAccess(Instruction access) {
        return (access.op() == Op.GET_BYTE || cannotFault(access))
                && !(access.operand(1) instanceof Constant.Int index
                        && (index.value() < 0
                                || (access.operand(0) instanceof Constant.Text text
                                        && index.value() >= text.bytes().length())));
    }

    private boolean isFieldAccess(Instruction access) {
        GoType key = typeAt(access, 1);
        return typeAt(access, 0) == GoType.TABLE && (cannotFault(access) || key == INT || key == STRING);
    }

    private Term compute(Instruction instruction) {
        Op op = instruction.op();
        if (op == Op.COPY) {
            return term(instruction.operand(0));
        }
        if (op.isArithmetic()) {
            GoType type = op.isComparison() ? compared(instruction) : INT;
            return Operators.apply(op, type, operands(instruction, type));
        }
        return switch (op) {
            case GET_GLOBAL -> symbols.of((Global) instruction.attribute());
            case CALL -> invoke(instruction, (Function) instruction.attribute());
            case RUNTIME -> runtime(instruction);
            case LOAD -> new Term(call("peek" + bits(instruction), address(instruction)), INT);
            case IS -> new Term(kindTest(instruction), BOOL);
            case NOT -> new Term(operand(instruction, 0, BOOL).negated(), BOOL);
            case GET -> get(instruction);
            case GET_BYTE -> {
                List<Expr> operands = operands(instruction, STRING, INT);
                yield new Term(
                        isPlainAccess(instruction)
                                ? new Expr.Index(operands.get(0), operands.get(1))
                                : call("byteAt", operands.get(0), operands.get(1), new Expr.Numeral(0)),
                        GoType.BYTE);
            }
            case LENGTH -> new Term(length(instruction), INT);
            case NEXT_KEY -> new Term(helper("nextKey", instruction, GoType.TABLE, VALUE), VALUE);
            case POP -> new Term(helper("pop", instruction, GoType.STACK), VALUE);
            case PEEK -> new Term(helper("peek", instruction, GoType.STACK, INT), VALUE);
            case CODE -> new Term(new Expr.Select(operand(instruction, 0, GoType.CLOSURE), "code"), INT);
            case CAPTURE -> {
                Expr captures = new Expr.Select(operand(instruction, 0, GoType.CLOSURE), "captures");
                yield new Term(new Expr.Index(captures, operand(instruction, 2, INT)), VALUE);
            }
            default -> allocate(instruction);
        };
    }

    private Term allocate(Instruction instruction) {
        Site site = symbols.facts().siteOf(instruction);
        GoType array = site == null ? GoType.VALUES : Symbols.typeOf(site);
        String ofElements = "[" + array.element().spelling() + "]";
        return switch (instruction.op()) {
            case NEW_ARRAY -> new Term(helper("newArray" + ofElements, instruction, INT, array.element()), array);
            case BLANK_ARRAY -> new Term(helper("blankArray" + ofElements, instruction, INT), array);
            case ARRAY_OF ->
                new Term(
                        instruction.operands().isEmpty()
                                ? call("blankArray" + ofElements, new Expr.Numeral(0))
                                : new Expr.Slice(array, operands(instruction, array.element())),
                        array);
            case NEW_TABLE -> new Term(helper("newTable", instruction, VALUE), GoType.TABLE);
            case NEW_STRING -> new Term(helper("newString", instruction, INT), STRING);
            case NEW_STACK -> new Term(helper("newStack", instruction, INT), GoType.STACK);
            case NEW_FUNCTION -> new Term(helper("newClosure", instruction, INT, VALUE), GoType.CLOSURE);
            default ->
                throw new Rejection(
                        instruction.place(),
                        "Go has no " + instruction.op().name().toLowerCase(Locale.ROOT) + " instructions",
                        List.of());
        };
    }

    private GoType compared(Instruction comparison) {
        GoType left = typeAt(comparison, 0);
        GoType right = typeAt(comparison, 1);
        if (comparison.op() == Op.EQ || comparison.op() == Op.NE) {
            return left == right && !left.isSlice() ? left : VALUE;
        }
        if (left == INT || right == INT || comparison.op() == Op.ULT || comparison.op() == Op.ULE) {
            return INT;
        }
        return left == STRING || right == STRING ? STRING : VALUE;
    }

    private Term invoke(Instruction call, Function callee) {
        List<Expr> arguments = new ArrayList<>();
        for (int i = 0; i < call.operands().size(); i++) {
            arguments.add(operand(call, i, symbols.typeOf(callee.parameters().get(i))));
        }
        GoType type = callee.resultTypes().isEmpty() ? VALUE : symbols.resultType(callee, 0);
        return new Term(new Expr.Call(symbols.of(callee), arguments), type);
    }

    private Term runtime(Instruction call) {
        String name = Names.identifier(((Attribute.Name) call.attribute()).text());
        helpers.require(name, call.place());
        if (name.equals("boardPut") && call.operand(0) instanceof Constant.Int known) {
            return new Term(call("consoleText", Expr.quote(String.valueOf((char) (known.value() & 0xFF)))), INT);
        }
        List<Expr> arguments = new ArrayList<>();
        for (Operand operand : call.operands()) {
            Term term = term(operand);
            arguments.add(operand instanceof Constant.Address ? term.expression() : term.as(INT));
        }
        return new Term(new Expr.Call(name, arguments), INT);
    }

    private static int bits(Instruction access) {
        return ((Access) access.attribute()).type().bytes() * Byte.SIZE;
    }

    private Expr address(Instruction access) {
        Expr sum = operand(access, 0, INT);
        for (Expr more : List.of(operand(access, 1, INT), new Expr.Numeral(((Access) access.attribute()).offset()))) {
            sum = more.equals(new Expr.Numeral(0))
                    ? sum
                    : Operators.apply(Op.ADD, INT, List.of(sum, more)).expression();
        }
        return sum;
    }

    private Expr length(Instruction length) {
        GoType type = typeAt(length, 0);
        if (type == GoType.STACK || type == GoType.TABLE) {
            return helper(type == GoType.STACK ? "depthOf" : "sequenceLength", length, type);
        }
        if (length.operand(0) instanceof Constant.Text text) {
            return new Expr.Numeral(text.bytes().length());
        }
        return type.isSlice() || type == STRING
                ? call("int32", helper("len", length, type))
                : helper("lengthOf", length, VALUE);
    }

    /** It names the fewer of the kinds that pass and the kinds that fail, of those that the value can have. */
    private Expr kindTest(Instruction test) {
        Kinds possible = symbols.facts().at(test, 0).kinds();
        Kinds passing = possible.intersect((Kinds) test.attribute());
        Kinds failing = possible.without(passing);
        boolean namesFailing = !failing.isEmpty()
                && (passing.isEmpty() || failing.count() < passing.count() || failing.equals(Kinds.NIL));
        Kinds named = namesFailing ? failing : passing;
        Expr value = operand(test, 0, VALUE);
        Expr holds;
        if (named.equals(Kinds.NIL) && !(value instanceof Expr.Widened) && test.operand(0) instanceof Value) {
            holds = new Expr.Binary(value, "==", Term.NIL.expression());
        } else {
            Expr mask = new Expr.Numeral(0);
            for (Kind kind : named.toList()) {
                Expr bit = new Expr.Atom(kind.name().toLowerCase(Locale.ROOT) + "Kind");
                mask = mask instanceof Expr.Numeral ? bit : new Expr.Binary(mask, "|", bit);
            }
            holds = call("is", value, mask);
        }
        return namesFailing ? holds.negated() : holds;
    }
}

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
import ual.ir.Access;
import ual.ir.Attribute;
import ual.ir.Constant;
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

/** Writes values in Go: with Go's own operators where the types are known, and with the helpers where not. */
final class Expressions {
    private final Symbols symbols;
    private final Trees trees;
    private final Variables variables;
    private final Helpers helpers;

    Expressions(Symbols symbols, Trees trees, Variables variables, Helpers helpers) {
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
    GoType typeAt(Instruction instruction, int index) {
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

    List<Expr> operands(Instruction instruction, GoType... types) {
        List<Expr> operands = new ArrayList<>();
        for (int i = 0; i < instruction.operands().size(); i++) {
            operands.add(operand(instruction, i, types[Math.min(i, types.length - 1)]));
        }
        return operands;
    }

    /** A call of a helper with all the operands, of which those past the last type given have that type. */
    Expr helper(String name, Instruction instruction, GoType... types) {
        return new Expr.Call(name, operands(instruction, types));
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
    static boolean isPlainAccess(Instruction access) {
        return (access.op() == Op.GET_BYTE || cannotFault(access))
                && !(access.operand(1) instanceof Constant.Int index
                        && (index.value() < 0
                                || (access.operand(0) instanceof Constant.Text text
                                        && index.value() >= text.bytes().length())));
    }

    boolean isFieldAccess(Instruction access) {
        GoType key = typeAt(access, 1);
        return typeAt(access, 0) == GoType.TABLE && (cannotFault(access) || key == INT || key == STRING);
    }

    Term compute(Instruction instruction) {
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

    static int bits(Instruction access) {
        return ((Access) access.attribute()).type().bytes() * Byte.SIZE;
    }

    Expr address(Instruction access) {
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
    Expr kindTest(Instruction test) {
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

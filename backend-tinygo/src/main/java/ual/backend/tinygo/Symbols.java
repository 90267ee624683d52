package ual.backend.tinygo;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import ual.backend.tinygo.syntax.Expr;
import ual.backend.tinygo.syntax.GoType;
import ual.backend.tinygo.syntax.Printer;
import ual.ir.Constant;
import ual.ir.Data;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Place;
import ual.ir.Program;
import ual.ir.Rejection;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/** The names and types of all that is declared outside a function. */
final class Symbols {
    private static final int LONGEST_REPEATED = 24;

    private final Facts facts;
    private final Names names;
    private final Map<Function, String> functions = new HashMap<>();
    private final Map<Object, Term> variables = new HashMap<>();
    private final List<String> declarations = new ArrayList<>();
    private final Set<Global> settled = new HashSet<>();

    Symbols(Program program, Facts facts, Helpers helpers) {
        this.facts = facts;
        this.names = new Names(helpers::isReserved);
        functions.put(program.entry(), "main");
        program.handlers().forEach((interrupt, handler) -> functions.put(handler, interrupt + "Handler"));
        Map<Global, Integer> stores = new HashMap<>();
        for (Function function : program.functions()) {
            boolean isInitializer = function.name().endsWith("..init");
            functions.computeIfAbsent(function, f -> names.fresh(wantedName(f.name())));
            for (Instruction instruction : function.instructions()) {
                if (instruction.op() == Op.SET_GLOBAL) {
                    boolean runsOnce = isInitializer || function.equals(program.entry());
                    stores.merge((Global) instruction.attribute(), runsOnce ? 1 : 2, Integer::sum);
                }
            }
        }
        for (Global global : program.globals()) {
            if (stores.getOrDefault(global, 0) == 1
                    && global.initial().equals(Constant.NIL)
                    && !facts.of(global).mayBeNil()) {
                settled.add(global);
            }
            variables.put(global, new Term(new Expr.Atom(names.fresh(global.name())), typeOf(global)));
        }
        for (Global global : program.globals()) {
            declare(global);
        }
        Set<Constant> seen = new HashSet<>();
        for (Function function : program.functions()) {
            function.instructions().forEach(instruction -> instruction.forEachUse(operand -> name(operand, seen)));
        }
    }

    /** Stacks, buffers and long texts that are used twice get their names before any local does. */
    private void name(Operand operand, Set<Constant> seen) {
        if (operand instanceof Constant.Text text && text.bytes().length() > LONGEST_REPEATED && !seen.add(text)) {
            variable(text, "text", GoType.STRING, Printer.expression(Expr.quote(text.bytes())));
        } else if (operand instanceof Constant constant) {
            of(constant);
        }
    }

    private static String wantedName(String function) {
        if (function.endsWith("..init")) {
            return "init." + function.replace("..init", "");
        }
        return function.equals("main.main") ? "ualMain" : function;
    }

    private GoType typeOf(Global global) {
        return global.type() == Type.ANY ? typeOf(facts.of(global)) : GoType.INT;
    }

    private void declare(Global global) {
        Term variable = of(global);
        Term initial = of(global.initial());
        boolean isGiven = !initial.equals(Term.NIL)
                && (variable.type() == GoType.VALUE
                        || (variable.type() == initial.type() && !initial.equals(Term.of(0))));
        declarations.add("var " + Printer.expression(variable.expression()) + " "
                + variable.type().spelling()
                + (isGiven ? " = " + Printer.expression(initial.as(variable.type())) : ""));
    }

    Facts facts() {
        return facts;
    }

    List<String> declarations() {
        return declarations;
    }

    Names newLocalNames() {
        return new Names(names::isTaken);
    }

    String of(Function function) {
        return Objects.requireNonNull(functions.get(function));
    }

    Term of(Global global) {
        return Objects.requireNonNull(variables.get(global));
    }

    /** Whether every read gives the one value that it is ever given. */
    boolean isSettled(Global global) {
        return settled.contains(global);
    }

    Term of(Constant constant) {
        if (constant instanceof Constant.Int integer) {
            return Term.of(integer.value());
        } else if (constant instanceof Constant.Text text) {
            return variables.getOrDefault(text, new Term(Expr.quote(text.bytes()), GoType.STRING));
        } else if (constant instanceof Constant.NamedStack stack) {
            return variable(stack, stack.name(), GoType.STACK, "newStack(" + stack.limit() + ")");
        } else if (constant instanceof Constant.Address address) {
            return of(address);
        }
        return Term.NIL;
    }

    /** The only ROM at the dynamic level is text for the console. */
    private Term of(Constant.Address address) {
        Data data = address.data();
        if (data.section() == Data.Section.ROM) {
            String bytes = contents(data);
            return new Term(Expr.quote(bytes.substring(address.offset(), bytes.length() - 1)), GoType.STRING);
        }
        Term start = variables.containsKey(data)
                ? variables.get(data)
                : variable(data, data.name(), GoType.INT, Printer.expression(reservation(data)));
        return address.offset() == 0
                ? start
                : new Term(new Expr.Binary(start.expression(), "+", new Expr.Numeral(address.offset())), GoType.INT);
    }

    private static Expr reservation(Data block) {
        if (block.fixedAddress() >= 0) {
            throw new Rejection(
                    Rejection.Reason.UNAVAILABLE, Place.NOWHERE, "`mem.At` is not available in Go", List.of());
        }
        return Expr.call(
                "reserve",
                new Expr.Numeral(block.size()),
                new Expr.Numeral(Math.max(1, block.alignment())),
                Expr.quote(contents(block)));
    }

    private static String contents(Data data) {
        return new String(data.contents(), StandardCharsets.ISO_8859_1);
    }

    private Term variable(Object owner, String wanted, GoType type, String initializer) {
        return variables.computeIfAbsent(owner, o -> {
            String name = names.fresh(wanted);
            declarations.add("var " + name + " = " + initializer);
            return new Term(new Expr.Atom(name), type);
        });
    }

    GoType typeOf(Value value) {
        Instruction definition = value.definition();
        if (definition != null && isTest(definition.op())) {
            return GoType.BOOL;
        }
        return value.type() == Type.ANY ? typeOf(facts.of(value)) : GoType.INT;
    }

    private static boolean isTest(Op op) {
        return op.isComparison() || op == Op.IS || op == Op.NOT || op == Op.CAN_STEP;
    }

    GoType resultType(Function function, int index) {
        return function.resultTypes().get(index) == Type.ANY ? typeOf(facts.result(function, index)) : GoType.INT;
    }

    /** The narrowest type that holds all of the values. */
    static GoType typeOf(Fact fact) {
        if (fact.sites().isEmpty()) {
            return fact.mayBeNil() ? GoType.VALUE : GoType.INT;
        }
        GoType first = typeOf(fact.sites().get(0));
        boolean isUniform = !fact.mayBeNil()
                && fact.range().isEmpty()
                && fact.sites().stream().allMatch(site -> typeOf(site) == first);
        return isUniform ? first : GoType.VALUE;
    }

    static GoType typeOf(Site site) {
        Fact elements = site.elements();
        GoType ofIntegers = Type.U8.range().contains(elements.range()) ? GoType.BYTES : GoType.INTS;
        return switch (site.kind()) {
            case STRING -> GoType.STRING;
            case TABLE -> GoType.TABLE;
            case STACK -> GoType.STACK;
            case FUNCTION -> GoType.CLOSURE;
            default -> elements.isInteger() ? ofIntegers : GoType.VALUES;
        };
    }
}

package ual.ir.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.ir.Access;
import ual.ir.Assembly;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Cpu;
import ual.ir.Edge;
import ual.ir.Fault;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.KeyPosition;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Place;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.Variable;
import ual.ir.graph.SsaConstruction;

/** Reads one function. Values and labels may be used above their definitions. */
final class FunctionParser {
    private final Symbols symbols;
    private final Function function;
    private final Map<String, Value> values = new HashMap<>();
    private final Map<String, Block> blocks = new HashMap<>();
    private final Map<String, Variable> variables = new HashMap<>();
    private final Map<String, Tokens> firstUses = new LinkedHashMap<>();
    private final Set<String> defined = new HashSet<>();
    private Place place = Place.NOWHERE;

    FunctionParser(Symbols symbols, Function function) {
        this.symbols = symbols;
        this.function = function;
    }

    void parse(Tokens header, List<Tokens> body) {
        Block block = function.entry();
        parameters(header, block);
        if (header.accept("->")) {
            do {
                function.resultTypes().add(header.oneOf(Type.class));
            } while (header.accept(","));
        }
        header.expect("{");
        for (Tokens line : body) {
            if (line.isAtLabel()) {
                block = label(line);
            } else if (line.accept("line")) {
                place = new Place(line.string(), line.integer());
            } else {
                block.instructions().add(instruction(line));
            }
            line.expectEnd();
        }
        firstUses.forEach((name, line) -> {
            if (!defined.contains(name)) {
                throw line.error(name + " is not defined");
            }
        });
        if (!variables.isEmpty()) {
            SsaConstruction.run(function);
        }
    }

    private Block label(Tokens line) {
        String name = define(line.name(), line);
        Block block = blocks.computeIfAbsent(name, n -> new Block());
        function.blocks().add(block);
        parameters(line, block);
        line.expect(":");
        return block;
    }

    private void parameters(Tokens line, Block block) {
        if (line.accept("(") && !line.accept(")")) {
            block.parameters().addAll(declarations(line));
            line.expect(")");
        }
    }

    private List<Value> declarations(Tokens line) {
        List<Value> declared = new ArrayList<>();
        do {
            Value value = value(define("%" + line.symbol("%"), line));
            if (line.accept(":")) {
                value.setType(line.oneOf(Type.class));
                if (line.isAtInteger()) {
                    int min = line.integer();
                    line.expect("..");
                    value.setRange(new Range(min, line.integer()));
                }
            }
            declared.add(value);
        } while (line.accept(","));
        return declared;
    }

    private String define(String name, Tokens line) {
        if (!defined.add(name)) {
            throw line.error(name + " is defined twice");
        }
        return name;
    }

    private Value value(String name) {
        return values.computeIfAbsent(name, n -> new Value(Type.I32, n.replaceAll("^%[0-9]*|\\..*", "")));
    }

    private Instruction instruction(Tokens line) {
        List<Value> results = List.of();
        if (line.peek() == '%') {
            results = declarations(line);
            line.expect("=");
        }
        Op op = line.oneOf(Op.class);
        Instruction instruction = new Instruction(op, attribute(op, line), List.of(), place);
        results.forEach(instruction::addResult);
        line.accept(",");
        if (line.isAtEnd()) {
            return instruction;
        }
        do {
            boolean hasOperand = !instruction.operands().isEmpty();
            if (op == Op.JUMP || (hasOperand && (op == Op.BRANCH || op == Op.SWITCH))) {
                instruction.edges().add(edge(line));
            } else {
                instruction.operands().add(operand(line));
            }
        } while (line.accept(","));
        return instruction;
    }

    private Edge edge(Tokens line) {
        String name = line.name();
        firstUses.putIfAbsent(name, line);
        Edge edge = Edge.to(blocks.computeIfAbsent(name, n -> new Block()));
        if (line.accept("(") && !line.accept(")")) {
            do {
                edge.arguments().add(operand(line));
            } while (line.accept(","));
            line.expect(")");
        }
        return edge;
    }

    private Operand operand(Tokens line) {
        if (line.peek() != '%') {
            return symbols.constant(line);
        }
        String name = "%" + line.symbol("%");
        firstUses.putIfAbsent(name, line);
        return value(name);
    }

    private Attribute attribute(Op op, Tokens line) {
        return switch (op) {
            case LOAD, STORE -> access(line);
            case GET_GLOBAL, SET_GLOBAL -> symbols.global(line);
            case CALL, CHECK -> symbols.function(line);
            case NATIVE, RUNTIME ->
                line.accept("[") ? assembly(line) : new Attribute.Name(line.name(), line.accept("barrier"));
            case REQUIRE -> line.oneOf(Fault.class);
            case EXPECT, IS -> kinds(line);
            case SWITCH -> keys(line);
            case GET, SET -> line.accept("[") ? position(line) : Attribute.NONE;
            case READ, ASSIGN -> {
                String name = line.symbol("$");
                Type type = line.accept(":") ? line.oneOf(Type.class) : Type.I32;
                yield variables.computeIfAbsent(name, n -> new Variable(n, type));
            }
            default -> Attribute.NONE;
        };
    }

    private static Assembly assembly(Tokens line) {
        List<Assembly.Slot> slots = new ArrayList<>();
        while (!line.accept("]")) {
            String direction = line.name();
            Type type = line.oneOf(Type.class);
            slots.add(new Assembly.Slot(line.string(), type, direction.startsWith("in"), direction.endsWith("out")));
            line.accept(",");
        }
        return new Assembly(line.oneOf(Cpu.class), line.string(), slots);
    }

    private static KeyPosition position(Tokens line) {
        KeyPosition position = line.oneOf(KeyPosition.class);
        line.expect("]");
        return position;
    }

    private static Kinds kinds(Tokens line) {
        Kinds kinds = Kinds.NONE;
        line.expect("[");
        while (!line.accept("]")) {
            kinds = kinds.union(Kinds.of(line.oneOf(Kind.class)));
        }
        return kinds;
    }

    private static Attribute.Keys keys(Tokens line) {
        List<Integer> keys = new ArrayList<>();
        line.expect("[");
        while (!line.accept("]")) {
            keys.add(line.integer());
        }
        return new Attribute.Keys(keys);
    }

    private static Access access(Tokens line) {
        Type type = line.oneOf(Type.class);
        int offset = 0;
        Access.Space space = Access.Space.RAM;
        String region = Access.ANYWHERE;
        Range range = type.range();
        boolean hasOptions = line.accept("[");
        while (hasOptions && !line.accept("]")) {
            if (line.peek() == '"') {
                region = line.string();
            } else if (line.isAtInteger()) {
                int number = line.integer();
                if (line.accept("..")) {
                    range = new Range(number, line.integer());
                } else {
                    offset = number;
                }
            } else {
                space = line.oneOf(Access.Space.class);
            }
        }
        return new Access(type, offset, space, region, range);
    }
}

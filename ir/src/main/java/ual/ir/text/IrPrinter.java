package ual.ir.text;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import ual.ir.Access;
import ual.ir.Assembly;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Data;
import ual.ir.Edge;
import ual.ir.Fault;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.KeyPosition;
import ual.ir.Kinds;
import ual.ir.Operand;
import ual.ir.Place;
import ual.ir.Program;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.Variable;

/** Writes the text form. It also copes with broken programs, so that an error can show them. */
public final class IrPrinter {
    private final StringBuilder out = new StringBuilder();
    private final Map<Value, String> valueNames = new HashMap<>();
    private final Map<String, Integer> timesNamed = new HashMap<>();
    private final Map<Block, String> labels = new HashMap<>();
    private final Function function;
    private Place place = Place.NOWHERE;

    public IrPrinter(Function function) {
        this.function = function;
        for (Block block : function.blocks()) {
            label(block);
            block.parameters().forEach(this::name);
            for (Instruction instruction : block.instructions()) {
                instruction.results().forEach(this::name);
            }
        }
    }

    public static String print(Program program) {
        StringBuilder text = new StringBuilder("level " + lower(program.level()) + "\n");
        Function handler = program.overflowHandler();
        if (handler != null) {
            text.append("overflow ").append(symbol('@', handler.name())).append('\n');
        }
        program.functionValues()
                .forEach((code, thunk) -> text.append("code " + code + " = " + symbol('@', thunk.name()) + "\n"));
        for (Global global : program.globals()) {
            text.append("global " + symbol('@', global.name()) + ": " + lower(global.type()));
            text.append(" = ").append(constant(global.initial())).append('\n');
        }
        program.data().forEach(datum -> text.append(datum(datum)).append('\n'));
        program.functions().forEach(function -> text.append('\n').append(print(function)));
        return text.toString();
    }

    public static String print(Function function) {
        return new IrPrinter(function).body();
    }

    private String body() {
        out.append("function " + symbol('@', function.name()) + "(" + declarations(function.parameters()) + ")");
        if (!function.resultTypes().isEmpty()) {
            out.append(" -> ");
            out.append(function.resultTypes().stream().map(IrPrinter::lower).collect(Collectors.joining(", ")));
        }
        out.append(" {\n");
        for (Block block : function.blocks()) {
            if (!block.equals(function.entry())) {
                out.append(label(block));
                out.append(block.parameters().isEmpty() ? ":\n" : "(" + declarations(block.parameters()) + "):\n");
            }
            for (Instruction instruction : block.instructions()) {
                if (!instruction.place().equals(place)) {
                    place = instruction.place();
                    out.append("    line " + quote(place.file()) + " " + place.line() + "\n");
                }
                out.append("  ").append(instruction(instruction)).append('\n');
            }
        }
        return out.append("}\n").toString();
    }

    /** One instruction of this printer's function. */
    public String instruction(Instruction instruction) {
        List<String> parts = new ArrayList<>();
        instruction.operands().forEach(operand -> parts.add(operand(operand)));
        instruction.edges().forEach(edge -> parts.add(edge(edge)));
        String attribute = attribute(instruction.attribute());
        return (instruction.results().isEmpty() ? "" : declarations(instruction.results()) + " = ")
                + lower(instruction.op())
                + (attribute.isEmpty() ? "" : " " + attribute)
                + (parts.isEmpty() ? "" : " " + String.join(", ", parts));
    }

    public String operand(Operand operand) {
        return operand instanceof Value value ? name(value) : constant((Constant) operand);
    }

    public String label(Block block) {
        return labels.computeIfAbsent(block, b -> "b" + labels.size());
    }

    private String edge(Edge edge) {
        if (edge.arguments().isEmpty()) {
            return label(edge.target());
        }
        return edge.arguments().stream()
                .map(this::operand)
                .collect(Collectors.joining(", ", label(edge.target()) + "(", ")"));
    }

    private String name(Value value) {
        return valueNames.computeIfAbsent(value, v -> {
            String stem = v.name().replaceAll("[^A-Za-z0-9_]", "_");
            if (!stem.isEmpty() && Character.isDigit(stem.charAt(0))) {
                stem = "_" + stem;
            }
            int number = timesNamed.merge(stem, 1, Integer::sum);
            if (stem.isEmpty()) {
                return "%" + number;
            }
            return number == 1 ? "%" + stem : "%" + stem + "." + number;
        });
    }

    private String declarations(List<Value> values) {
        List<String> parts = new ArrayList<>();
        for (Value value : values) {
            boolean hasRange = !value.range().equals(value.type().range());
            String type = value.type() == Type.I32 && !hasRange ? "" : ": " + lower(value.type());
            parts.add(name(value) + type + (hasRange ? " " + range(value.range()) : ""));
        }
        return String.join(", ", parts);
    }

    private static String attribute(Attribute attribute) {
        if (attribute instanceof Access access) {
            return access(access);
        } else if (attribute instanceof Function callee) {
            return symbol('@', callee.name());
        } else if (attribute instanceof Global global) {
            return symbol('@', global.name());
        } else if (attribute instanceof Variable variable) {
            return symbol('$', variable.name());
        } else if (attribute instanceof Fault fault) {
            return fault.name();
        } else if (attribute instanceof KeyPosition position) {
            return bracketed(List.of(position));
        } else if (attribute instanceof Kinds kinds) {
            return bracketed(kinds.toList());
        } else if (attribute instanceof Attribute.Keys keys) {
            return bracketed(keys.values());
        } else if (attribute instanceof Assembly assembly) {
            List<String> slots = new ArrayList<>();
            for (Assembly.Slot slot : assembly.slots()) {
                slots.add((!slot.isWritten() ? "in " : slot.isRead() ? "inout " : "out ") + lower(slot.type()) + " "
                        + quote(slot.name()));
            }
            return bracketed(slots) + " " + lower(assembly.cpu()) + " " + quote(assembly.text());
        }
        return attribute instanceof Attribute.Name name
                ? quote(name.text()) + (name.isBarrier() ? " barrier" : "")
                : "";
    }

    private static String access(Access access) {
        List<String> options = new ArrayList<>();
        if (access.space() != Access.Space.RAM) {
            options.add(lower(access.space()));
        }
        if (access.offset() != 0) {
            options.add(signed(access.offset()));
        }
        if (!access.region().equals(Access.ANYWHERE)) {
            options.add(quote(access.region()));
        }
        if (!access.range().equals(access.type().range())) {
            options.add(range(access.range()));
        }
        return lower(access.type()) + (options.isEmpty() ? "" : " " + bracketed(options));
    }

    private static String datum(Data datum) {
        StringBuilder text = new StringBuilder("data " + symbol('@', datum.name()));
        text.append(" " + lower(datum.section()) + " " + datum.size());
        text.append(datum.alignment() == 1 ? "" : " align " + datum.alignment());
        text.append(datum.isScalar() ? " scalar" : "");
        if (datum.contents().length > 0) {
            text.append(" = ").append(quote(new String(datum.contents(), StandardCharsets.ISO_8859_1)));
        }
        for (Data.Reference reference : datum.references()) {
            text.append(" ref(" + reference.at() + ", " + reference.size() + ", " + reference.firstByte() + ", ");
            text.append(constant(reference.target())).append(')');
        }
        return text.toString();
    }

    private static String constant(Constant constant) {
        if (constant instanceof Constant.Int integer) {
            return Integer.toString(integer.value());
        } else if (constant instanceof Constant.Address address) {
            return symbol('&', address.data().name()) + (address.offset() == 0 ? "" : signed(address.offset()));
        } else if (constant instanceof Constant.NamedStack stack) {
            return "stack(" + quote(stack.name()) + ", " + stack.limit() + ")";
        }
        return constant instanceof Constant.Text text ? quote(text.bytes()) : "nil";
    }

    private static String bracketed(List<?> items) {
        return items.stream().map(Object::toString).collect(Collectors.joining(" ", "[", "]"));
    }

    private static String range(Range range) {
        return range.min() + ".." + range.max();
    }

    private static String signed(int number) {
        return (number < 0 ? "" : "+") + number;
    }

    private static String symbol(char sigil, String name) {
        boolean isPlain = !name.isEmpty() && name.chars().allMatch(Tokens::isNameCharacter);
        return sigil + (isPlain ? name : quote(name));
    }

    private static String quote(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c <= 0xFF && (c < ' ' || c > '~' || c == '"' || c == '\\')) {
                quoted.append('\\').append(Character.forDigit(c >> 4, 16)).append(Character.forDigit(c & 15, 16));
            } else {
                quoted.append(c);
            }
        }
        return quoted.append('"').toString();
    }

    private static String lower(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}

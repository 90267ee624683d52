package ual.ir.represent;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Fault;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.KeyPosition;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.SsaConstruction;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/** Writes one function anew at the memory level, leaving out what the facts show to be unreachable. */
final class Translator {
    private final Interfaces interfaces;
    private final ObjectCode objects;
    private final Facts facts;
    private final Function function;
    private final List<Block> originals;
    private final Map<Block, Block> blocks = new HashMap<>();
    private final Map<Value, Parts> values = new HashMap<>();
    private final Emitter out;

    Translator(Output output, Interfaces interfaces, ObjectCode objects, Facts facts, Function function) {
        this.interfaces = interfaces;
        this.objects = objects;
        this.facts = facts;
        this.function = function;
        originals = new ArrayList<>(new FlowGraph(function).blocks());
        originals.removeIf(block -> !facts.isReachable(block));
        function.blocks().clear();
        originals.forEach(original -> blocks.put(original, function.addBlock()));
        out = new Emitter(output, function, function.entry());
    }

    /** Stands at the start of the new entry block until {@link #run}. */
    Emitter emitter() {
        return out;
    }

    void run() {
        for (Block original : originals) {
            Block block = Objects.requireNonNull(blocks.get(original));
            for (Value parameter : original.parameters()) {
                List<Value> parts = new ArrayList<>();
                for (int i = 0; i < packingOf(parameter).size(); i++) {
                    parts.add(block.addParameter(Type.I32, parameter.name()));
                }
                if (facts.of(parameter).isInteger() && parts.size() == 1) {
                    parts.get(0).setRange(facts.range(parameter));
                }
                receive(parameter, packingOf(parameter), facts.of(parameter), parts.iterator());
            }
        }
        for (Block original : originals) {
            if (!original.equals(originals.get(0))) {
                out.builder.moveTo(Objects.requireNonNull(blocks.get(original)));
            }
            for (Instruction instruction : original.instructions()) {
                if (!facts.isReachable(instruction)) {
                    break;
                }
                out.builder.setPlace(instruction.place());
                translate(instruction);
            }
        }
        SsaConstruction.run(function);
    }

    private Packing packingOf(Value value) {
        return Interfaces.packingOf(value.type(), facts.of(value));
    }

    private void receive(Value value, Packing packing, Fact fact, Iterator<Value> packed) {
        Parts parts = packing.unpack(packed);
        if (interfaces.isTraced(fact)) {
            out.traced(parts.reference());
        }
        define(value, parts);
    }

    private void define(Value value, Parts parts) {
        values.put(value, parts);
        for (Operand part : List.of(parts.integer(), parts.reference())) {
            if (part instanceof Value named && named.name().isEmpty()) {
                named.setName(value.name());
            }
        }
    }

    private Parts parts(Operand operand, Fact fact) {
        if (operand instanceof Constant constant) {
            return interfaces.partsOf(constant);
        }
        Parts parts = values.getOrDefault((Value) operand, Parts.NIL).only(fact.kinds());
        return interfaces.sharpen(parts, fact);
    }

    private Argument argument(Instruction instruction, int index) {
        Operand operand = instruction.operand(index);
        Fact fact = facts.at(instruction, index);
        return new Argument(operand, parts(operand, fact), fact, facts.of(operand));
    }

    private Parts parts(Instruction instruction, int index) {
        return parts(instruction.operand(index), facts.at(instruction, index));
    }

    private Operand integer(Instruction instruction, int index) {
        return parts(instruction, index).integer();
    }

    private List<Operand> integers(Instruction instruction) {
        List<Operand> integers = new ArrayList<>();
        for (int i = 0; i < instruction.operands().size(); i++) {
            integers.add(integer(instruction, i));
        }
        return integers;
    }

    private void translate(Instruction instruction) {
        Op op = instruction.op();
        switch (op) {
            case CALL -> call(instruction);
            case RUNTIME -> {
                Attribute.Name name = (Attribute.Name) instruction.attribute();
                String copy =
                        name.copiedFor() >= 0 && integer(instruction, name.copiedFor()) instanceof Constant.Int known
                                ? Attribute.Name.COPY_FOR + known.value()
                                : "";
                defineIntegers(
                        instruction,
                        out.call(name.text() + copy, integers(instruction).toArray(Operand[]::new)));
            }
            case SET_GLOBAL ->
                interfaces.slotOf((Global) instruction.attribute()).store(out, Constant.ZERO, parts(instruction, 0));
            case REQUIRE, EXPECT, EXPECT_ORDERED -> check(instruction);
            case SET ->
                objects.set(
                        out,
                        argument(instruction, 0),
                        argument(instruction, 1),
                        KeyPosition.of(instruction),
                        parts(instruction, 2),
                        integer(instruction, 3));
            case SET_BYTE ->
                objects.strings.setByte(
                        out, argument(instruction, 0), integer(instruction, 1), integer(instruction, 2));
            case COPY_BYTES ->
                objects.strings.copy(out, argument(instruction, 0), argument(instruction, 2), integers(instruction));
            case NEED, ROOM, PUSH, POP, PEEK, ROLL, CLEAR -> useStack(instruction);
            case JUMP, BRANCH, SWITCH, RETURN, UNREACHABLE -> end(instruction);
            case COPY, EQ, NE, LT, LE, IS, NOT, GET_GLOBAL, GET, GET_BYTE, LENGTH, NEXT_KEY, CODE, CAPTURE ->
                define(instruction.result(), compute(instruction));
            case NEW_ARRAY, BLANK_ARRAY, ARRAY_OF, NEW_TABLE, NEW_STRING, CHARACTER, JOIN, NEW_FUNCTION, NEW_STACK ->
                allocate(instruction);
            case APPLY, READ, ASSIGN, CHECK, ASSUME -> throw new IllegalArgumentException("cannot represent " + op);
            default -> {
                Instruction copy = out.builder.emit(op, instruction.attribute(), integers(instruction));
                instruction.results().forEach(result -> copy.addResult(new Value(Type.I32)));
                defineIntegers(instruction, copy.results());
            }
        }
    }

    private void defineIntegers(Instruction instruction, List<Value> results) {
        for (int i = 0; i < instruction.results().size(); i++) {
            define(instruction.results().get(i), Parts.ofInteger(i < results.size() ? results.get(i) : Constant.ZERO));
        }
    }

    private Parts compute(Instruction instruction) {
        Op op = instruction.op();
        if (op == Op.GET_GLOBAL) {
            return interfaces.slotOf((Global) instruction.attribute()).load(out, Constant.ZERO);
        }
        Argument first = argument(instruction, 0);
        Packing packing = Packing.of(facts.of(instruction.result()));
        return switch (op) {
            case COPY -> instruction.result().type() == Type.ANY ? first.parts() : Parts.ofInteger(first.integer());
            case GET ->
                objects.get(
                        out,
                        first,
                        argument(instruction, 1),
                        KeyPosition.isFound(instruction),
                        integer(instruction, 2),
                        packing);
            case NEXT_KEY ->
                first.mayBe(Kind.TABLE)
                        ? objects.table(first).nextKey(out, first.reference(), parts(instruction, 1), packing)
                        : Parts.NIL;
            case CAPTURE ->
                objects.capture(
                        out,
                        first,
                        ((Constant.Int) instruction.operand(1)).value(),
                        ((Constant.Int) instruction.operand(2)).value());
            default -> Parts.ofInteger(computeInteger(instruction, first));
        };
    }

    private Operand computeInteger(Instruction instruction, Argument first) {
        Op op = instruction.op();
        return switch (op) {
            case EQ, NE -> {
                Argument second = argument(instruction, 1);
                if (Kinds.INTEGER.equals(
                        first.parts().kinds().union(second.parts().kinds()))) {
                    yield out.op(op, first.integer(), second.integer());
                }
                Operand areEqual = objects.strings.areEqual(out, first, second);
                yield op == Op.EQ ? areEqual : out.op(Op.EQ, areEqual, 0);
            }
            case LT, LE -> objects.strings.areOrdered(out, op, first, argument(instruction, 1));
            case IS -> first.parts().is(out, (Kinds) instruction.attribute());
            case NOT -> out.op(Op.EQ, first.parts().truth(out), 0);
            case LENGTH -> objects.length(out, first);
            case CODE -> objects.code(out, first);
            default ->
                first.mayBe(Kind.STRING) ? objects.strings.byteAt(out, first, integer(instruction, 1)) : Constant.ZERO;
        };
    }

    private void allocate(Instruction instruction) {
        Site site = facts.siteOf(instruction);
        if (site == null) {
            return;
        }
        List<Argument> arguments = new ArrayList<>();
        for (int i = 0; i < instruction.operands().size(); i++) {
            arguments.add(argument(instruction, i));
        }
        Rows.Index index = objects.rowOf(site);
        Operand row = index == null
                ? null
                : out.op(
                        Op.ADD,
                        parts(index.counter(), facts.of(index.counter())).integer(),
                        index.offset());
        Operand object = objects.create(out, instruction.op(), new Birth(site, row), arguments);
        define(instruction.result(), Parts.ofReference(site.kind(), object));
    }

    private void check(Instruction instruction) {
        Parts value = parts(instruction, 0);
        Operand location = integer(instruction, instruction.operands().size() - 1);
        if (instruction.attribute() instanceof Fault fault) {
            out.check(value.truth(out), fault, location);
        } else if (instruction.attribute() instanceof Kinds kinds) {
            out.check(value.is(out, kinds), Fault.WRONG_TYPE, location);
        } else {
            Parts other = parts(instruction, 1);
            Operand areIntegers = out.both(value.is(out, Kind.INTEGER), other.is(out, Kind.INTEGER));
            Operand areStrings = out.both(value.is(out, Kind.STRING), other.is(out, Kind.STRING));
            out.check(out.op(Op.OR, areIntegers, areStrings), Fault.WRONG_TYPE, location);
        }
    }

    private void useStack(Instruction instruction) {
        Argument argument = argument(instruction, 0);
        if (!argument.mayBe(Kind.STACK)) {
            out.builder.emit(Op.UNREACHABLE);
            return;
        }
        StackCode code = objects.stack(argument);
        Operand stack = argument.reference();
        switch (instruction.op()) {
            case NEED -> code.need(out, stack, integer(instruction, 1), integer(instruction, 2));
            case ROOM -> code.room(out, stack, integer(instruction, 1), integer(instruction, 2));
            case PUSH -> code.push(out, stack, parts(instruction, 1));
            case POP -> define(instruction.result(), code.pop(out, stack));
            case PEEK -> define(instruction.result(), code.peek(out, stack, integer(instruction, 1)));
            case ROLL -> code.roll(out, stack, integer(instruction, 1));
            default -> code.clear(out, stack);
        }
    }

    private void call(Instruction instruction) {
        Function callee = Objects.requireNonNull(instruction.callee());
        if (!facts.isReachable(callee)) {
            out.builder.emit(Op.UNREACHABLE);
            return;
        }
        Interfaces.Signature signature = interfaces.signatureOf(callee);
        Iterator<Value> results = out.builder
                .call(callee, pack(instruction, signature.parameters()))
                .iterator();
        for (int i = 0; i < instruction.results().size(); i++) {
            receive(instruction.results().get(i), signature.results().get(i), facts.result(callee, i), results);
        }
    }

    private List<Operand> pack(Instruction instruction, List<Packing> forms) {
        List<Operand> packed = new ArrayList<>();
        for (int i = 0; i < forms.size(); i++) {
            packed.addAll(forms.get(i).pack(out, parts(instruction, i)));
        }
        return packed;
    }

    private void end(Instruction instruction) {
        if (instruction.op() == Op.RETURN) {
            out.builder.emit(
                    Op.RETURN,
                    Attribute.NONE,
                    pack(instruction, interfaces.signatureOf(function).results()));
            return;
        }
        List<Edge> edges = new ArrayList<>();
        List<Edge> taken = new ArrayList<>();
        for (Edge edge : instruction.edges()) {
            Block target = facts.isTaken(edge) ? blocks.get(edge.target()) : null;
            if (target == null) {
                edges.add(Edge.to(function.addBlock()));
            } else {
                taken.add(new Edge(target, arguments(edge)));
                edges.add(taken.get(taken.size() - 1));
            }
        }
        if (taken.size() <= 1) {
            out.builder.emit(taken.isEmpty() ? Op.UNREACHABLE : Op.JUMP).edges().addAll(taken);
            return;
        }
        Parts value = parts(instruction, 0);
        Operand decider = instruction.op() == Op.BRANCH ? value.truth(out) : value.integer();
        out.builder
                .emit(instruction.op(), instruction.attribute(), decider)
                .edges()
                .addAll(edges);
    }

    private List<Operand> arguments(Edge edge) {
        List<Operand> packed = new ArrayList<>();
        for (int i = 0; i < edge.arguments().size(); i++) {
            Parts value = parts(edge.arguments().get(i), facts.along(edge, i));
            packed.addAll(packingOf(edge.target().parameters().get(i)).pack(out, value));
        }
        return packed;
    }
}

package ual.ir.pass;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Fault;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Substitution;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.Variable;
import ual.ir.graph.SsaConstruction;

/**
 * Replaces the records, short arrays, cells and closures that {@link Webs} finds by one variable for each part. A parameter
 * or result that held such an object becomes one for each part.
 */
public final class ScalarReplacement {
    /** A round frees the objects that only the objects of the round before held. */
    private static final int MOST_ROUNDS = 4;

    private record Part(Operand object, List<Operand> name) {}

    private final Webs webs;
    private final Map<Part, Variable> variables = new HashMap<>();

    private ScalarReplacement(Webs webs) {
        this.webs = webs;
    }

    /** For the dynamic level. Tells whether anything changed; what did is left simplified. */
    public static boolean run(Program program) {
        for (int round = 0; round < MOST_ROUNDS; round++) {
            Webs webs = new Webs(program);
            if (webs.isEmpty()) {
                return round > 0;
            }
            ScalarReplacement pass = new ScalarReplacement(webs);
            List<Function> changed =
                    program.functions().stream().filter(pass::isAffected).toList();
            changed.forEach(pass::rewrite);
            changed.forEach(pass::splitParameters);
            for (Function function : changed) {
                SsaConstruction.run(function);
                Simplifier.run(function);
            }
        }
        return true;
    }

    private boolean isAffected(Function function) {
        List<Value> values = new ArrayList<>(webs.resultsOf(function));
        for (Block block : function.blocks()) {
            values.addAll(block.parameters());
            for (Instruction instruction : block.instructions()) {
                values.addAll(instruction.results());
                if (instruction.attribute() instanceof Function callee) {
                    values.addAll(callee.parameters());
                }
            }
        }
        return values.stream().anyMatch(value -> webs.find(value) != null);
    }

    private void rewrite(Function function) {
        Substitution results = new Substitution();
        for (Block block : function.blocks()) {
            Builder builder = new Builder(function, block);
            for (Instruction instruction : block.takeInstructions()) {
                builder.setPlace(instruction.place());
                Webs.Web made =
                        instruction.op().effect() == Op.Effect.ALLOCATES ? webs.find(instruction.result()) : null;
                boolean passesOn = instruction.op() == Op.CALL || instruction.op() == Op.RETURN;
                Webs.Web used = passesOn || instruction.operands().isEmpty() ? null : webs.find(instruction.operand(0));
                if (made != null) {
                    made.parts.forEach(
                            part -> builder.assign(variable(instruction.result(), part), initial(instruction, part)));
                } else if (used == null || rewriteUse(builder, instruction, used, results)) {
                    keep(builder, instruction);
                }
            }
        }
        results.applyTo(function);
    }

    private void keep(Builder builder, Instruction instruction) {
        for (Edge edge : instruction.edges()) {
            splitArguments(builder, edge.arguments(), edge.target().parameters());
        }
        if (instruction.op() == Op.RETURN) {
            splitArguments(builder, instruction.operands(), webs.resultsOf(builder.function()));
        } else if (instruction.attribute() instanceof Function callee) {
            splitArguments(builder, instruction.operands(), callee.parameters());
        }
        builder.append(instruction);
        if (instruction.op() == Op.CALL) {
            List<Value> received = splitReceivers(builder, instruction.results());
            instruction.results().clear();
            received.forEach(instruction::addResult);
        }
    }

    /** Tells whether the instruction stays. */
    private boolean rewriteUse(Builder builder, Instruction use, Webs.Web web, Substitution results) {
        Operand object = use.operand(0);
        Operand isPresent =
                web.parts.contains(Webs.PRESENT) ? builder.read(variable(object, Webs.PRESENT)) : Constant.ONE;
        switch (use.op()) {
            case BRANCH, REQUIRE, NOT -> {
                use.operands().set(0, isPresent);
                return true;
            }
            case EQ, NE -> results.replace(use.result(), builder.integer(use.op(), isPresent, Constant.ZERO));
            case IS -> results.replace(use.result(), hasKind(builder, use, web, isPresent));
            case EXPECT ->
                builder.emit(Op.REQUIRE, Fault.WRONG_TYPE, hasKind(builder, use, web, isPresent), use.operand(1));
            case SET -> builder.assign(variable(object, Webs.partOf(use)), use.operand(2));
            default -> {
                if (use.op() == Op.GET && !use.isRemovable()) {
                    builder.emit(Op.REQUIRE, Fault.WRONG_TYPE, isPresent, use.operand(2));
                }
                Value part = builder.read(variable(object, Webs.partOf(use)));
                results.replace(use.result(), builder.value(use.result().type(), Op.COPY, Attribute.NONE, part));
            }
        }
        return false;
    }

    private static Operand hasKind(Builder builder, Instruction test, Webs.Web web, Operand isPresent) {
        Kinds wanted = (Kinds) test.attribute();
        if (wanted.has(Kind.NIL)) {
            return wanted.contains(web.kinds) ? Constant.ONE : builder.integer(Op.EQ, isPresent, Constant.ZERO);
        }
        return wanted.contains(web.kinds) ? isPresent : Constant.ZERO;
    }

    private static Operand initial(Instruction allocation, List<Operand> part) {
        List<Operand> operands = allocation.operands();
        if (part.equals(Webs.PRESENT)) {
            return Constant.ONE;
        }
        if (part.isEmpty()) {
            return allocation.op() == Op.ARRAY_OF ? Constant.of(operands.size()) : operands.get(0);
        }
        Operand key = part.get(0);
        switch (allocation.op()) {
            case NEW_TABLE -> {
                for (int i = 0; i < operands.size(); i += 2) {
                    if (operands.get(i).equals(key)) {
                        return operands.get(i + 1);
                    }
                }
                return Constant.NIL;
            }
            case NEW_FUNCTION -> {
                return key.equals(operands.get(0))
                        ? operands.get(1 + ((Constant.Int) part.get(1)).value())
                        : Constant.NIL;
            }
            case ARRAY_OF -> {
                return operands.get(((Constant.Int) key).value());
            }
            default -> {
                return allocation.op() == Op.NEW_ARRAY ? operands.get(1) : Constant.ZERO;
            }
        }
    }

    private void splitArguments(Builder builder, List<Operand> arguments, List<Value> receivers) {
        List<Operand> split = new ArrayList<>();
        for (int i = 0; i < arguments.size(); i++) {
            Operand argument = arguments.get(i);
            Webs.Web web = webs.find(receivers.get(i));
            if (web == null) {
                split.add(argument);
                continue;
            }
            for (List<Operand> part : web.parts) {
                split.add(argument instanceof Value ? builder.read(variable(argument, part)) : filler(web, part));
            }
        }
        arguments.clear();
        arguments.addAll(split);
    }

    /** A part of nil, which nothing will look at: best of the kind that the part has elsewhere. */
    private static Operand filler(Webs.Web web, List<Operand> part) {
        if (part.equals(Webs.PRESENT)) {
            return Constant.ZERO;
        }
        Operand example = initial(web.allocations.get(0), part);
        return example instanceof Constant ? example : example.type() == Type.ANY ? Constant.NIL : Constant.ZERO;
    }

    private List<Value> splitReceivers(Builder builder, List<Value> receivers) {
        List<Value> split = new ArrayList<>();
        for (Value receiver : receivers) {
            Webs.Web web = webs.find(receiver);
            if (web == null) {
                split.add(receiver);
                continue;
            }
            for (List<Operand> part : web.parts) {
                Value value = new Value(typeOf(part));
                builder.assign(variable(receiver, part), value);
                split.add(value);
            }
        }
        return split;
    }

    private void splitParameters(Function function) {
        for (Block block : function.blocks()) {
            List<Instruction> code = block.takeInstructions();
            List<Value> split = splitReceivers(new Builder(function, block), block.parameters());
            block.parameters().clear();
            block.parameters().addAll(split);
            block.instructions().addAll(code);
        }
        List<Type> types = new ArrayList<>();
        for (Value result : webs.resultsOf(function)) {
            Webs.Web web = webs.find(result);
            if (web == null) {
                types.add(result.type());
            } else {
                web.parts.forEach(part -> types.add(typeOf(part)));
            }
        }
        function.resultTypes().clear();
        function.resultTypes().addAll(types);
    }

    private Variable variable(Operand object, List<Operand> part) {
        String name = !part.isEmpty() && part.get(0) instanceof Constant.Text key ? key.bytes() : "";
        return variables.computeIfAbsent(new Part(object, part), key -> new Variable(name, typeOf(part)));
    }

    private static Type typeOf(List<Operand> part) {
        return part.isEmpty() || part.equals(Webs.PRESENT) ? Type.I32 : Type.ANY;
    }
}

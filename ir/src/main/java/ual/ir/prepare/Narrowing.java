package ual.ir.prepare;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import ual.ir.Access;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Data;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Level;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.Value;

/**
 * Gives values the types that {@link Demand} allows, converts operands where a use wants another, and turns globals into
 * data. A value that has lost bytes loses its range too. On a 32-bit chip all stays {@code I32}, and only masks and
 * extensions that nothing needs go.
 */
public final class Narrowing {
    /** How an operand is to reach its instruction. */
    private record Conversion(int position, Type type, Range range) {}

    private final Program program;
    private final Ranges ranges;
    private final Machine machine;
    private final Demand demand;
    private final Map<Global, Data> storage = new HashMap<>();
    private final Map<Instruction, List<Conversion>> conversions = new HashMap<>();
    private final Map<Value, Type> types = new LinkedHashMap<>();

    private Narrowing(Program program, Ranges ranges, Machine machine) {
        this.program = program;
        this.ranges = ranges;
        this.machine = machine;
        demand = new Demand(program, ranges, machine);
    }

    public static void run(Program program, Ranges ranges, Machine machine) {
        FarAddresses far = new FarAddresses(machine);
        far.assignGlobals(program);
        Narrowing narrowing = new Narrowing(program, ranges, machine);
        program.functions().forEach(narrowing::plan);
        program.globals().forEach(narrowing::allocate);
        program.globals().clear();
        narrowing.types.forEach(narrowing::retype);
        for (Function function : program.functions()) {
            function.resultTypes().clear();
            narrowing
                    .demand
                    .resultsOf(function)
                    .forEach(result -> function.resultTypes().add(result.type()));
        }
        for (Function function : program.functions()) {
            function.blocks().forEach(block -> narrowing.rewrite(function, block));
            Copies.bypass(function, machine);
            function.blocks().forEach(block -> far.compute(function, block));
        }
        program.setLevel(Level.MACHINE);
    }

    private Type storedType(Value value) {
        Type exact = Type.holding(value.range());
        return exact.bytes() == demand.keptBytes(value) ? exact : Demand.unsigned(demand.keptBytes(value));
    }

    private Type typeOf(Value value) {
        return types.computeIfAbsent(value, key -> machine.wordBytes() == 1 ? storedType(value) : Type.I32);
    }

    /** Decides everything while the ranges are still those of the true values. */
    private void plan(Function function) {
        demand.resultsOf(function).forEach(this::typeOf);
        for (Block block : function.blocks()) {
            block.parameters().forEach(this::typeOf);
            for (Instruction instruction : block.instructions()) {
                for (int i = 0; i < instruction.results().size(); i++) {
                    Value result = instruction.results().get(i);
                    Value origin = instruction.attribute() instanceof Function callee
                            ? demand.resultsOf(callee).get(i)
                            : result;
                    types.put(result, typeOf(origin));
                }
            }
        }
        for (Block block : function.blocks()) {
            for (Instruction instruction : block.instructions()) {
                if (instruction.op() != Op.CALL && instruction.op() != Op.RETURN && instruction.op() != Op.SET_GLOBAL) {
                    dropNeedlessMask(instruction);
                    for (int i = 0; i < instruction.operands().size(); i++) {
                        planOperand(instruction, i);
                    }
                }
            }
        }
    }

    private void dropNeedlessMask(Instruction instruction) {
        int keeps =
                switch (instruction.op()) {
                    case AND -> instruction.operand(1) instanceof Constant.Int mask ? mask.value() : 0;
                    case SEXT8 -> 0xFF;
                    case SEXT16 -> 0xFFFF;
                    default -> 0;
                };
        if (keeps != 0 && (~keeps << (32 - 8 * demand.keptBytes(instruction.result()))) == 0) {
            instruction.become(Op.COPY, instruction.operand(0));
        }
    }

    private void planOperand(Instruction instruction, int position) {
        Operand operand = instruction.operand(position);
        Range here = ranges.at(instruction, position);
        Type wanted = demand.wanted(instruction, position);
        int relevant = demand.relevantBytes(instruction, position);
        boolean converts;
        if (machine.wordBytes() != 1) {
            converts = (instruction.op() == Op.DIV || instruction.op() == Op.MOD) && !here.equals(ranges.of(operand));
        } else if (operand instanceof Value value) {
            converts = typeOf(value) != wanted
                    && (wanted.bytes() < relevant || instruction.op().isComparison());
        } else {
            converts = instruction.op().isComparison() && !wanted.range().contains(here);
        }
        if (converts) {
            conversions
                    .computeIfAbsent(instruction, key -> new ArrayList<>(2))
                    .add(new Conversion(position, wanted, wanted.range().contains(here) ? here : Range.ALL));
        }
    }

    private void retype(Value value, Type type) {
        boolean isWhole =
                machine.wordBytes() == 1 ? type.range().contains(value.range()) : demand.keptBytes(value) == 4;
        value.setRange(isWhole ? value.range() : Range.ALL);
        value.setType(type);
    }

    private void allocate(Global global) {
        Type type = storedType(demand.standInOf(global));
        int size = type.bytes();
        int first = global.initial() instanceof Constant.Int integer ? type.wrap(integer.value()) : 0;
        boolean isZero = first == 0 && global.initial() instanceof Constant.Int;
        Data datum = program.addData(
                global.name(),
                isZero ? Data.Section.ZEROED : Data.Section.INITIALISED,
                size,
                Math.min(size, machine.wordBytes()));
        if (!isZero) {
            byte[] bytes = new byte[size];
            for (int i = 0; i < size; i++) {
                bytes[i] = (byte) (first >> (8 * i));
            }
            datum.setContents(bytes);
        }
        if (global.initial() instanceof Constant.Address address) {
            datum.references().add(new Data.Reference(0, Math.min(size, machine.pointerBytes()), 0, address));
        }
        datum.markScalar();
        global.setType(type);
        storage.put(global, datum);
    }

    private void rewrite(Function function, Block block) {
        Builder builder = new Builder(function, block);
        for (Instruction instruction : block.takeInstructions()) {
            builder.setPlace(instruction.place());
            for (Conversion conversion : conversions.getOrDefault(instruction, List.of())) {
                Operand operand = instruction.operand(conversion.position());
                instruction
                        .operands()
                        .set(conversion.position(), convert(builder, operand, conversion.type(), conversion.range()));
            }
            if (instruction.attribute() instanceof Global global) {
                accessGlobal(instruction, global);
            }
            if (instruction.op() == Op.LOAD) {
                narrowLoad(instruction);
            } else if (instruction.attribute() instanceof Function callee) {
                pass(builder, instruction.operands(), callee.parameters());
            } else if (instruction.op() == Op.RETURN) {
                pass(builder, instruction.operands(), demand.resultsOf(function));
            } else if (instruction.op() == Op.JUMP) {
                Edge edge = instruction.edges().get(0);
                pass(builder, edge.arguments(), edge.target().parameters());
            }
            builder.append(instruction);
        }
    }

    private void accessGlobal(Instruction instruction, Global global) {
        Data datum = Objects.requireNonNull(storage.get(global));
        if (instruction.op() == Op.GET_GLOBAL) {
            instruction.become(Op.LOAD, datum.address(), Constant.ZERO);
        } else {
            instruction.become(Op.STORE, datum.address(), Constant.ZERO, instruction.operand(0));
        }
        instruction.setAttribute(new Access(
                global.type(), 0, Access.Space.RAM, datum.name(), global.type().range()));
    }

    private void narrowLoad(Instruction load) {
        Access access = (Access) load.attribute();
        int kept = demand.keptBytes(load.result());
        // On a 32-bit chip, the loads that do not extend a sign are the handier ones.
        Type type = machine.wordBytes() != 1 && kept < 4
                ? Demand.unsigned(kept)
                : load.result().type();
        if (access.space() != Access.Space.VOLATILE
                && type.bytes() <= access.type().bytes()
                && type != access.type()) {
            load.setAttribute(new Access(
                    type,
                    access.offset(),
                    access.space(),
                    access.region(),
                    load.result().range().intersect(type.range())));
        }
    }

    private static void pass(Builder builder, List<Operand> arguments, List<Value> receivers) {
        for (int i = 0; i < arguments.size(); i++) {
            Operand argument = arguments.get(i);
            Type type = receivers.get(i).type();
            if (argument instanceof Constant.Int
                    || (argument instanceof Value && argument.type().bytes() != type.bytes())) {
                boolean isWhole =
                        argument instanceof Value value && type.range().contains(value.range());
                arguments.set(i, convert(builder, argument, type, isWhole ? ((Value) argument).range() : Range.ALL));
            }
        }
    }

    private static Operand convert(Builder builder, Operand operand, Type type, Range range) {
        if (operand instanceof Constant.Int integer) {
            return Constant.of(type.wrap(integer.value()));
        }
        Value copy = builder.value(type, Op.COPY, Attribute.NONE, operand);
        copy.setRange(range);
        return copy;
    }
}

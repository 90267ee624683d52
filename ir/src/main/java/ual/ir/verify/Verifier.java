package ual.ir.verify;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Data;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Level;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.Variable;
import ual.ir.graph.FlowGraph;
import ual.ir.text.IrPrinter;

/** Checks SSA form, arities, and what the program's {@link Level} promises. */
public final class Verifier {
    private final Level level;
    private final Set<Object> symbols;
    private final Function function;
    private final Set<Block> blocks = new HashSet<>();
    private final Map<Value, Block> homes = new HashMap<>();
    private final Map<Operand, Integer> useCounts = new HashMap<>();

    private Verifier(Level level, Set<Object> symbols, Function function) {
        this.level = level;
        this.symbols = symbols;
        this.function = function;
    }

    /**
     * Checks the whole program.
     *
     * @throws IllegalStateException with the fault and the text of the function that has it
     */
    public static void verify(Program program) {
        Set<Object> symbols = new HashSet<>(program.functions());
        symbols.addAll(program.globals());
        symbols.addAll(program.data());
        require(symbols.containsAll(program.roots()), "a root is not in the program");
        require(symbols.containsAll(program.functionValues().values()), "a function value is not in the program");
        for (Function root : program.roots()) {
            require(root.parameters().isEmpty(), root.name() + " is a root and has parameters");
        }
        require(program.level() != Level.MACHINE || program.globals().isEmpty(), "globals are left");
        for (Global global : program.globals()) {
            require(isKnown(global.initial(), symbols), global.name() + " refers to data that is gone");
        }
        for (Data datum : program.data()) {
            for (Data.Reference reference : datum.references()) {
                require(isKnown(reference.target(), symbols), datum.name() + " refers to data that is gone");
                require(reference.at() + reference.size() <= datum.size(), datum.name() + " has a reference outside");
            }
        }
        for (Function function : program.functions()) {
            new Verifier(program.level(), symbols, function).run();
        }
    }

    private static void require(boolean condition, String fault) {
        if (!condition) {
            throw new IllegalStateException("bad IR: " + fault);
        }
    }

    private static boolean isKnown(Operand operand, Set<Object> symbols) {
        return !(operand instanceof Constant.Address address) || symbols.contains(address.data());
    }

    private void run() {
        for (Block block : function.blocks()) {
            check(blocks.add(block), block, "it is listed twice");
            check(block.isEnded(), block, "it has no end");
            for (Value parameter : block.parameters()) {
                check(homes.put(parameter, block) == null, block, "a parameter is defined twice");
                check(parameter.definition() == null, block, "a parameter is also a result");
                check(suitsLevel(parameter.type()), block, "a parameter's type is not of this level");
            }
            block.instructions().forEach(instruction -> checkShape(block, instruction));
        }
        function.blocks().forEach(block -> checkEdges(block.terminator()));
        FlowGraph graph = new FlowGraph(function);
        Set<Value> seen = new HashSet<>();
        for (Block block : graph.blocks()) {
            seen.addAll(block.parameters());
            for (Instruction instruction : block.instructions()) {
                instruction.forEachUse(operand -> {
                    if (operand instanceof Value value) {
                        boolean isDefined =
                                seen.contains(value) && graph.dominates(homes.getOrDefault(value, block), block);
                        check(isDefined, instruction, "no definition dominates an operand");
                        useCounts.merge(value, 1, Integer::sum);
                    }
                });
                seen.addAll(instruction.results());
            }
        }
        if (level == Level.MACHINE) {
            for (Block block : function.blocks()) {
                check(graph.isReachable(block), block, "it is unreachable");
                block.instructions().forEach(instruction -> checkForMachine(block, instruction));
            }
        }
    }

    private boolean suitsLevel(Type type) {
        return switch (level) {
            case DYNAMIC -> type == Type.ANY || type == Type.I32;
            case MEMORY, RANGED -> type == Type.I32;
            case MACHINE -> type != Type.ANY;
        };
    }

    private void checkShape(Block block, Instruction instruction) {
        Attribute attribute = instruction.attribute();
        boolean endsBlock = instruction.op().effect() == Op.Effect.ENDS_BLOCK;
        check(endsBlock == instruction.equals(block.terminator()), instruction, "it ends a block in the middle");
        check(endsBlock || instruction.edges().isEmpty(), instruction, "it has edges");
        check(instruction.op().allowedAt(level), instruction, "it is not of this level");
        check(!(attribute instanceof Variable), instruction, "a variable is left");
        check(Signature.fits(instruction, function), instruction, "wrong operands, results or attribute");
        if (attribute instanceof Function || attribute instanceof Global) {
            check(symbols.contains(attribute), instruction, "it names what is not in the program");
        }
        for (Value result : instruction.results()) {
            check(homes.put(result, block) == null, instruction, "a result is defined twice");
            check(instruction.equals(result.definition()), instruction, "a result has another definition");
            check(suitsLevel(result.type()), instruction, "a result's type is not of this level");
        }
        instruction.forEachUse(operand -> {
            check(suitsLevel(operand.type()), instruction, "an operand's type is not of this level");
            check(isKnown(operand, symbols), instruction, "it refers to data that is not in the program");
        });
    }

    private void checkEdges(Instruction end) {
        int wanted =
                switch (end.op()) {
                    case JUMP -> 1;
                    case BRANCH -> 2;
                    default -> 0;
                };
        if (end.attribute() instanceof Attribute.Keys keys) {
            check(Set.copyOf(keys.values()).size() == keys.values().size(), end, "a key is there twice");
            boolean isLowered = level == Level.MACHINE
                    || (level == Level.RANGED
                            && end.edges().size() == keys.values().size());
            wanted = keys.values().size() + (isLowered ? 0 : 1);
        }
        check(end.edges().size() == wanted, end, "wrong number of edges");
        for (Edge edge : end.edges()) {
            check(blocks.contains(edge.target()), end, "a target is not in the function");
            check(!edge.target().equals(function.entry()), end, "the entry is a target");
            check(edge.arguments().size() == edge.target().parameters().size(), end, "wrong number of arguments");
        }
    }

    private void checkForMachine(Block block, Instruction instruction) {
        for (Edge edge : instruction.edges()) {
            check(instruction.op() == Op.JUMP || edge.arguments().isEmpty(), instruction, "only a jump has arguments");
            checkWidths(instruction, edge.arguments(), typesOf(edge.target().parameters()));
        }
        Function callee = instruction.callee();
        if (callee != null) {
            checkWidths(instruction, instruction.operands(), typesOf(callee.parameters()));
            checkWidths(instruction, instruction.results(), callee.resultTypes());
        }
        switch (instruction.op()) {
            case RETURN -> checkWidths(instruction, instruction.operands(), function.resultTypes());
            case BRANCH -> checkCondition(block, instruction);
            case SHL, SHR, USHR ->
                check(
                        !(instruction.operand(1) instanceof Constant.Int count) || (count.value() & ~31) == 0,
                        instruction,
                        "the count is not in 0..31");
            case DIV, MOD -> check(!instruction.operand(1).equals(Constant.ZERO), instruction, "the divisor is 0");
            case SWITCH -> {
                List<Integer> keys = ((Attribute.Keys) instruction.attribute()).values();
                for (int i = 0; i < keys.size(); i++) {
                    check(keys.get(i) == i, instruction, "the keys are not 0, 1, 2...");
                }
            }
            default -> {}
        }
    }

    private void checkCondition(Block block, Instruction branch) {
        if (!(branch.operand(0) instanceof Value flag)) {
            return;
        }
        Instruction test = flag.definition();
        if (test != null && test.op().isComparison()) {
            List<Instruction> code = block.instructions();
            check(code.size() > 1 && code.get(code.size() - 2).equals(test), branch, "its comparison is elsewhere");
            check(useCounts.getOrDefault(flag, 0) == 1, branch, "its comparison has another use");
        }
    }

    private static List<Type> typesOf(List<Value> values) {
        return values.stream().map(Value::type).toList();
    }

    private void checkWidths(Instruction instruction, List<? extends Operand> given, List<Type> wanted) {
        for (int i = 0; i < given.size(); i++) {
            Operand operand = given.get(i);
            boolean fits = operand instanceof Constant
                    || operand.type().bytes() == wanted.get(i).bytes();
            check(fits, instruction, "a value is not as wide as what receives it");
        }
    }

    private void check(boolean condition, Instruction instruction, String fault) {
        if (!condition) {
            throw failure("'" + new IrPrinter(function).instruction(instruction) + "'", fault);
        }
    }

    private void check(boolean condition, Block block, String fault) {
        if (!condition) {
            throw failure(new IrPrinter(function).label(block), fault);
        }
    }

    private IllegalStateException failure(String where, String fault) {
        return new IllegalStateException(
                "bad IR at " + where + " in " + function.name() + ": " + fault + "\n" + IrPrinter.print(function));
    }
}

package ual.ir.eval;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Instruction;
import ual.ir.Operand;
import ual.ir.Value;

/** A function made ready to run: its instructions in one list, and a numbered slot for each value and constant. */
final class Routine {
    /** An operand that is negative is the complement of an index into the constants. */
    static final class Step {
        final Instruction instruction;
        final int[] operands;
        final int[] results;
        final Consumer<List<Object>> check;
        final List<Way> ways = new ArrayList<>(0);

        Step(Instruction instruction, int[] operands, int[] results, Consumer<List<Object>> check) {
            this.check = check;
            this.instruction = instruction;
            this.operands = operands;
            this.results = results;
        }
    }

    static final class Way {
        final Consumer<List<Object>> check;
        final int target;
        final int[] arguments;
        final int[] parameters;

        Way(Consumer<List<Object>> check, int target, int[] arguments, int[] parameters) {
            this.check = check;
            this.target = target;
            this.arguments = arguments;
            this.parameters = parameters;
        }
    }

    final ual.ir.Function function;

    /** Sees nothing of the functions that are linked into another program. */
    final Watch watch;

    final String name;
    final List<Step> steps = new ArrayList<>();
    final List<Value> values = new ArrayList<>();
    final List<Consumer<Object>> checks = new ArrayList<>();
    final List<Object> constants = new ArrayList<>();
    final int[] parameters;
    private final Map<Operand, Integer> slots = new HashMap<>();
    private final Function<Constant, Object> meaning;

    Routine(ual.ir.Function function, Function<Constant, Object> meaning, Watch watch) {
        this.function = function;
        this.watch = watch;
        this.name = function.name();
        this.meaning = meaning;
        this.parameters = slots(function.parameters());
        Map<Block, Integer> starts = new HashMap<>();
        int count = 0;
        for (Block block : function.blocks()) {
            starts.put(block, count);
            count += block.instructions().size();
        }
        for (Instruction instruction : function.instructions()) {
            Step step = new Step(
                    instruction,
                    slots(instruction.operands()),
                    slots(instruction.results()),
                    watch.operandCheck(instruction));
            for (Edge edge : instruction.edges()) {
                Integer start = starts.get(edge.target());
                if (start == null) {
                    throw new Halt.Problem("an edge leaves " + name);
                }
                step.ways.add(new Way(
                        watch.argumentCheck(edge),
                        start,
                        slots(edge.arguments()),
                        slots(edge.target().parameters())));
            }
            steps.add(step);
        }
    }

    private int[] slots(List<? extends Operand> operands) {
        int[] numbers = new int[operands.size()];
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = slots.computeIfAbsent(operands.get(i), this::newSlot);
        }
        return numbers;
    }

    private int newSlot(Operand operand) {
        if (operand instanceof Value value) {
            values.add(value);
            checks.add(watch.definitionCheck(value));
            return values.size() - 1;
        }
        constants.add(meaning.apply((Constant) operand));
        return ~(constants.size() - 1);
    }
}

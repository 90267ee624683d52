package ual.backend.armthumb.instruction;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import ual.codegen.assembly.Expression;
import ual.codegen.assembly.Item;
import ual.codegen.assembly.Label;

/**
 * Inline assembly, which no peephole looks into. Its labels are only names, so that it can be copied.
 *
 * @param inputs the registers that hold something for it
 */
public record Inline(List<Statement> statements, int inputs) implements Operation {
    /** Until allocation, a variable is a register with this number plus its index. */
    public static final int FIRST_VARIABLE = 20;

    /** One line. */
    public sealed interface Statement {}

    public record Execute(Plain instruction) implements Statement {}

    public record Load(int register, int value) implements Statement {}

    public record Mark(String label) implements Statement {}

    public record Jump(Condition condition, String label) implements Statement {}

    public Inline renamed(IntUnaryOperator names, int newInputs) {
        List<Statement> renamed = new ArrayList<>();
        for (Statement statement : statements) {
            if (statement instanceof Execute execute) {
                renamed.add(new Execute(execute.instruction().renamed(names)));
            } else if (statement instanceof Load load) {
                renamed.add(new Load(names.applyAsInt(load.register()), load.value()));
            } else {
                renamed.add(statement);
            }
        }
        return new Inline(renamed, newInputs);
    }

    @Override
    public int reads() {
        return inputs;
    }

    @Override
    public int writes() {
        int mask = Registers.FLAGS;
        for (Statement statement : statements) {
            mask |= statement instanceof Execute execute ? execute.instruction().writes() : 0;
            mask |= statement instanceof Load load ? Registers.bit(load.register()) : 0;
        }
        return mask;
    }

    @Override
    public boolean isRemovable() {
        return false;
    }

    @Override
    public int greatestSize() {
        return 8 * statements.size();
    }

    /** All that it puts on the stack, were it to take nothing off in between. */
    public int pushedBytes() {
        int bytes = 0;
        for (Statement statement : statements) {
            bytes += statement instanceof Execute execute
                    ? Math.max(0, execute.instruction().pushedBytes())
                    : 0;
        }
        return bytes;
    }

    /** A copy with labels of its own. */
    public List<Item> items() {
        Map<String, Label> labels = new HashMap<>();
        List<Item> items = new ArrayList<>();
        for (Statement statement : statements) {
            if (statement instanceof Execute execute) {
                items.add(execute.instruction());
            } else if (statement instanceof Load load) {
                items.add(LiteralLoad.of(load.register(), Expression.of(load.value())));
            } else if (statement instanceof Mark mark) {
                items.add(labels.computeIfAbsent(mark.label(), name -> new Label()));
            } else if (statement instanceof Jump jump) {
                items.add(new Branch(jump.condition(), labels.computeIfAbsent(jump.label(), name -> new Label())));
            }
        }
        return items;
    }
}

package ual.backend.m6502.bytes;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Straight steps, then the first exit whose condition holds. The zero and sign flags that exits test are those of the
 * last step. Only a block's sole exit has arguments.
 */
public final class ByteBlock {
    /** A way out, with an argument for each of the target's parameters. */
    public record Exit(Condition condition, ByteBlock target, List<Source> arguments) {}

    /**
     * A natural loop.
     *
     * @param preheader the only way in: a block outside that jumps to the header
     */
    public record Loop(
            ByteBlock header, ByteBlock preheader, @Nullable Loop parent) {
        public boolean contains(ByteBlock block) {
            for (Loop around = block.loop(); around != null; around = around.parent) {
                if (around.header.equals(header)) {
                    return true;
                }
            }
            return false;
        }
    }

    private final List<Cell> parameters = new ArrayList<>(0);
    private final List<Step> steps = new ArrayList<>();
    private final List<Exit> exits = new ArrayList<>(2);
    private @Nullable Loop loop;
    private double frequency;
    private int number;

    public List<Cell> parameters() {
        return parameters;
    }

    public List<Step> steps() {
        return steps;
    }

    public List<Exit> exits() {
        return exits;
    }

    public void addExit(Condition condition, ByteBlock target) {
        exits.add(new Exit(condition, target, new ArrayList<>(0)));
    }

    /** The innermost loop around it. */
    public @Nullable Loop loop() {
        return loop;
    }

    public void setLoop(@Nullable Loop loop) {
        this.loop = loop;
    }

    /** A guess at how often it runs in one call. */
    public double frequency() {
        return frequency;
    }

    public void setFrequency(double frequency) {
        this.frequency = frequency;
    }

    /** The position in the routine, as of the last {@link Routine#renumber}. */
    public int number() {
        return number;
    }

    void setNumber(int number) {
        this.number = number;
    }

    public boolean exitsReadCarry() {
        for (Exit exit : exits) {
            if (exit.condition().readsCarry()) {
                return true;
            }
        }
        return false;
    }

    /** Whether the last step must stay last, because the exits depend on it. */
    public boolean lastStepDecides() {
        for (Exit exit : exits) {
            if (exit.condition() != Condition.ALWAYS && !exit.condition().readsCarry()) {
                return true;
            }
        }
        if (steps.isEmpty()) {
            return false;
        }
        Step.Kind last = steps.get(steps.size() - 1).kind();
        return last == Step.Kind.DISPATCH || last == Step.Kind.RETURN;
    }

    /** For each step, whether a later step or an exit reads the carry as it stands after that step. */
    public boolean[] carryNeededAfter() {
        boolean[] needed = new boolean[steps.size()];
        boolean isNeeded = exitsReadCarry();
        for (int i = steps.size() - 1; i >= 0; i--) {
            needed[i] = isNeeded;
            Step step = steps.get(i);
            isNeeded = step.readsCarry() || (isNeeded && !step.writesCarry());
        }
        return needed;
    }
}

package ual.backend.m6502.check;

import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.backend.m6502.bytes.ByteBlock;
import ual.backend.m6502.bytes.Cell;
import ual.backend.m6502.bytes.Memory;
import ual.backend.m6502.bytes.Source;
import ual.backend.m6502.bytes.Step;
import ual.ir.Data;

/** Runs steps on bytes. */
final class StepMachine {
    final World world;
    final byte[] cells;

    private final Terms terms;
    private final boolean separatesRegions;
    private Processor.@Nullable Pushed stack;
    private int carry;
    private int result;
    private int brokenPromises;

    /** If it {@code separatesRegions}, two accesses that are said never to overlap do not, whatever their addresses. */
    StepMachine(Terms terms, World world, byte[] cells, boolean separatesRegions) {
        this.terms = terms;
        this.world = world;
        this.cells = cells;
        this.separatesRegions = separatesRegions;
    }

    /** Between two blocks, where only cells and memory matter. */
    StepMachine copy() {
        return new StepMachine(terms, world.copy(), cells.clone(), separatesRegions);
    }

    /** How many steps that should stay in range have not. Made-up values may well cause that. */
    int brokenPromises() {
        return brokenPromises;
    }

    /** A made-up address. */
    static int addressOf(@Nullable Data data, int offset, Terms terms) {
        return (offset + (data == null ? 0 : (int) terms.nameOf(data))) & 0xFFFF;
    }

    void run(Step step) {
        int in = step.readsCarry() ? carry : step.carry() == Step.Carry.SET ? 1 : 0;
        switch (step.kind()) {
            case ENTER -> receive(step);
            case CALL -> {
                step.inputs().forEach(input -> world.observe(read(input)));
                world.call(terms.nameOf(step.callee()));
                receive(step);
                carry = world.given(-1) & 1;
            }
            case RETURN -> step.inputs().forEach(input -> world.observe(read(input)));
            case GUARD -> {}
            case PUSH -> stack = new Processor.Pushed(read(step.input(0)), stack);
            case PULL -> {
                if (stack == null) {
                    throw new IllegalStateException("a byte is pulled that was not pushed");
                }
                write(step.outputs().get(0), (int) stack.value());
                stack = stack.below();
            }
            case INCREMENT, DECREMENT -> {
                int rest = step.kind() == Step.Kind.INCREMENT ? in : step.readsCarry() ? in - 1 : -1;
                for (Source place : step.inputs()) {
                    rest += read(place);
                    write(place, rest & 0xFF);
                    rest >>= 8;
                }
            }
            default -> {
                int a = read(step.input(0));
                result = compute(step.kind(), a, step.inputs().size() > 1 ? read(step.input(1)) : 0, in) & 0xFF;
                brokenPromises += step.staysInRange() && carry != (step.kind() == Step.Kind.ADD ? 0 : 1) ? 1 : 0;
                if (!step.outputs().isEmpty()) {
                    write(step.outputs().get(0), result);
                }
            }
        }
    }

    private int compute(Step.Kind kind, int a, int b, int in) {
        return switch (kind) {
            case AND -> a & b;
            case OR -> a | b;
            case XOR -> a ^ b;
            case SIGN -> (byte) a >> 7;
            case ADD -> withCarry(a + b + in);
            case SUBTRACT -> withCarry(255 + a - b + in);
            case COMPARE, EQUAL -> withCarry(256 + a - b);
            case SUBTRACT_SIGNED -> ((byte) a - (byte) b - 1 + in) >> 8;
            case SHIFT_LEFT -> withCarry(2 * a + in);
            case SHIFT_RIGHT -> withCarry(((a & 1) << 8) | (in << 7) | (a >> 1));
            default -> a;
        };
    }

    private int withCarry(int nineBits) {
        carry = nineBits >> 8;
        return nineBits;
    }

    private void receive(Step step) {
        for (int i = 0; i < step.outputs().size(); i++) {
            write(step.outputs().get(i), world.given(i));
        }
    }

    /** The number of the exit that a block takes after its steps. A made-up key may be too large for a table. */
    int exitOf(ByteBlock block) {
        List<Step> steps = block.steps();
        if (!steps.isEmpty() && steps.get(steps.size() - 1).kind() == Step.Kind.DISPATCH) {
            return result;
        }
        int exit = 0;
        while (exit < block.exits().size() && !isTaken(block.exits().get(exit))) {
            exit++;
        }
        return exit;
    }

    private boolean isTaken(ByteBlock.Exit exit) {
        return switch (exit.condition()) {
            case ALWAYS -> true;
            case ZERO -> result == 0;
            case NOT_ZERO -> result != 0;
            case CARRY -> carry == 1;
            case NO_CARRY -> carry == 0;
            case MINUS -> result >= 0x80;
            case PLUS -> result < 0x80;
        };
    }

    /** Gives the arguments to the target's parameters, all at once. */
    void take(ByteBlock.Exit exit) {
        int[] values = new int[exit.arguments().size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = read(exit.arguments().get(i));
        }
        for (int i = 0; i < values.length; i++) {
            write(exit.target().parameters().get(i), values[i]);
        }
    }

    int read(Source source) {
        if (source instanceof Cell cell) {
            return cells[cell.number()] & 0xFF;
        }
        if (source instanceof Memory memory) {
            return world.read(locate(memory), memory.isVolatile());
        }
        if (source instanceof Source.AddressByte half) {
            return (addressOf(half.data(), half.offset(), terms) >> (half.isHigh() ? 8 : 0)) & 0xFF;
        }
        return ((Source.Literal) source).value();
    }

    private void write(Source target, int value) {
        if (target instanceof Memory memory) {
            world.write(locate(memory), memory.isVolatile(), value);
        } else {
            cells[((Cell) target).number()] = (byte) value;
        }
    }

    private long locate(Memory memory) {
        long region = separatesRegions
                ? Terms.mix(
                        memory.access().region().hashCode(),
                        memory.access().space().name().hashCode())
                : 0;
        int base;
        if (memory instanceof Memory.Direct direct) {
            Data data = direct.data();
            base = addressOf(data, direct.offset(), terms);
            region = separatesRegions && data != null && data.isScalar() ? terms.nameOf(data) : region;
        } else if (memory instanceof Memory.Through through) {
            long pointer = (region << 16) + through.pointer();
            base = world.read(pointer, false) + 256 * world.read(pointer + 1, false);
        } else {
            Memory.Indirect indirect = (Memory.Indirect) memory;
            base = read(indirect.low()) + 256 * read(indirect.high());
        }
        return (region << 16) + ((base + read(memory.index())) & 0xFFFF);
    }
}

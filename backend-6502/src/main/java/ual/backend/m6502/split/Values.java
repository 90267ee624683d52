package ual.backend.m6502.split;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import ual.backend.m6502.bytes.Source;
import ual.ir.Access;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Liveness;
import ual.ir.graph.Loops;

/** The bytes of a function's values, and of what has been computed from them on the way to the current block. */
final class Values {
    private static final Range ADDRESSES = new Range(0, 0xFFFF);

    private record Known(Block block, List<Source> bytes) {}

    private final ByteBuilder out;
    private final FlowGraph graph;
    private final Loops loops;
    private final Map<Value, Known> values = new HashMap<>();
    private final Map<List<?>, Known> shared = new HashMap<>();
    private final Liveness liveness;
    private final Set<Operand> usedAsData = new HashSet<>();
    private final Map<Operand, Integer> lastUses = new HashMap<>();
    private Block block;
    private int position;

    Values(ByteBuilder out, FlowGraph graph, Loops loops) {
        this.out = out;
        this.graph = graph;
        this.loops = loops;
        block = graph.blocks().get(0);
        Set<Operand> stepped = new HashSet<>();
        for (Block each : graph.blocks()) {
            for (Instruction instruction : each.instructions()) {
                if (instruction.op() == Op.LOAD || instruction.op() == Op.STORE) {
                    usedAsData.addAll(instruction
                            .operands()
                            .subList(2, instruction.operands().size()));
                } else {
                    instruction.forEachUse(usedAsData::add);
                }
                if ((instruction.op() == Op.ADD || instruction.op() == Op.SUB)
                        && instruction.operand(1) instanceof Constant) {
                    stepped.add(instruction.operand(0));
                }
            }
        }
        liveness = new Liveness(graph, stepped::contains);
    }

    static Range range(Operand operand) {
        if (operand instanceof Value value) {
            return value.range().isEmpty() ? value.type().range() : value.range();
        }
        return operand instanceof Constant.Int number ? Range.of(number.value()) : ADDRESSES;
    }

    /** The fewest bytes that hold the range: unsigned if it has no negative number, else signed. */
    static int bytesFor(Range range) {
        int bits = range.min() >= 0
                ? 32 - Integer.numberOfLeadingZeros(range.max())
                : 33 - Integer.numberOfLeadingZeros(~range.min() | Math.max(0, range.max()));
        return Math.max(1, (bits + 7) / 8);
    }

    /** How many low bytes of a value have to be kept; {@link #define} works out the others. */
    static int varyingBytes(Value value) {
        return Math.min(value.type().bytes(), bytesFor(range(value)));
    }

    void enter(Block next) {
        block = next;
        position = 0;
        lastUses.clear();
        for (Instruction instruction : next.instructions()) {
            instruction.forEachUse(operand -> lastUses.put(operand, position));
            position++;
        }
        position = 0;
    }

    /** Goes on to the block's next instruction. */
    void advance() {
        position++;
    }

    /** Whether the current instruction, or one that can follow it, reads the value. */
    boolean isNeededLater(Value value) {
        boolean isNeeded = lastUses.getOrDefault(value, -1) >= position;
        for (Edge edge : block.edges()) {
            isNeeded = isNeeded || liveness.liveIn(edge.target()).contains(value);
        }
        return isNeeded;
    }

    /** Whether the value changes each time round the current loop, which needs Y for no other pointer and calls nothing. */
    boolean isSoleWalker(Value pointer) {
        Loops.Loop loop = loops.around(block);
        if (loop == null || !loop.header().parameters().contains(pointer)) {
            return false;
        }
        for (Block each : loop.blocks()) {
            for (Instruction instruction : each.instructions()) {
                if (instruction.op() == Op.CALL) {
                    return false;
                }
                if (instruction.attribute() instanceof Access access) {
                    boolean isPlain = access.offset() == 0 && access.type().bytes() == 1;
                    for (Operand part : instruction.operands().subList(0, 2)) {
                        if (part.equals(pointer)
                                ? !isPlain
                                : part instanceof Value && part.type().bytes() > 1) {
                            return false;
                        }
                    }
                }
            }
        }
        return true;
    }

    boolean isOnlyForAddresses(Value value) {
        return !usedAsData.contains(value);
    }

    /** Takes at least the {@link #varyingBytes}. */
    void define(Value value, List<Source> computed) {
        Range range = range(value);
        List<Source> bytes = new ArrayList<>(computed.subList(0, varyingBytes(value)));
        for (int i = 0; i < bytes.size(); i++) {
            if (range.min() >> (8 * i) == range.max() >> (8 * i)) {
                bytes.set(i, Source.of(range.min() >> (8 * i)));
            }
        }
        values.put(value, new Known(block, bytes));
    }

    /** The low bytes of an operand that is extended by its type. */
    List<Source> bytes(Operand operand, int count) {
        if (operand instanceof Constant.Int number) {
            return ByteBuilder.constant(number.value(), count);
        }
        if (operand instanceof Constant.Address address) {
            return ByteBuilder.resize(
                    List.of(
                            new Source.AddressByte(address.data(), address.offset(), false),
                            new Source.AddressByte(address.data(), address.offset(), true)),
                    count);
        }
        List<Source> own = Objects.requireNonNull(values.get((Value) operand)).bytes();
        Range range = range(operand);
        if (count <= own.size() || range.min() >= 0) {
            return ByteBuilder.resize(own, count);
        }
        return extend(own, range.max() < 0 ? Source.Literal.ONES : sign(ByteBuilder.top(own)), count);
    }

    static List<Source> extend(List<Source> bytes, Source filler, int count) {
        List<Source> extended = new ArrayList<>(bytes.subList(0, Math.min(count, bytes.size())));
        while (extended.size() < count) {
            extended.add(filler);
        }
        return extended;
    }

    /** To 32 bits. */
    List<Source> extend(List<Source> bytes, Type type) {
        return extend(
                bytes, type.isSigned() && type.bytes() < 4 ? sign(ByteBuilder.top(bytes)) : Source.Literal.ZERO, 4);
    }

    Source sign(Source top) {
        return share(List.of("sign", top), () -> List.of(out.sign(top))).get(0);
    }

    /** Builds something, unless a dominating block has built it under the same key. */
    List<Source> share(List<?> key, Supplier<List<Source>> build) {
        Known known = shared.get(key);
        if (known == null || !graph.dominates(known.block(), block)) {
            known = new Known(block, build.get());
            shared.put(key, known);
        }
        return known.bytes();
    }

    /** Whether the current block is in a loop that does not change the value. */
    boolean isInvariant(Value value) {
        Loops.Loop loop = loops.around(block);
        return loop != null
                && !loop.blocks()
                        .contains(Objects.requireNonNull(values.get(value)).block());
    }
}

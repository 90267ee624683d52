package ual.ir.pass;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import ual.ir.Access;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Value;

/** Lets one test serve for {@code a[i]} and {@code a[i + 1]} on one line, as either would give the same fault. */
public final class NeighbourChecks {
    /** That {@code base + offset} is below the bound, taken as unsigned. */
    private record Index(Instruction check, Operand base, int offset, int bound) {}

    private static final int FARTHEST = 16;

    private NeighbourChecks() {}

    public static void run(Function function) {
        for (Block block : function.blocks()) {
            Map<Instruction, Index> stricter = new HashMap<>();
            Index first = null;
            for (Instruction instruction : block.instructions()) {
                Index index = indexOf(instruction);
                if (first != null && index != null && follows(index, first)) {
                    Index earlier = stricter.getOrDefault(first.check(), first);
                    stricter.put(
                            first.check(),
                            new Index(
                                    first.check(),
                                    first.base(),
                                    first.offset(),
                                    Math.min(earlier.bound(), index.bound() - (index.offset() - first.offset()))));
                    instruction.become(Op.ASSUME, instruction.operand(0));
                } else if (index != null || !isQuiet(instruction)) {
                    first = index;
                }
            }
            Builder builder = new Builder(function, block);
            for (Instruction instruction : stricter.isEmpty() ? List.<Instruction>of() : block.takeInstructions()) {
                Index index = stricter.get(instruction);
                if (index != null) {
                    builder.setPlace(instruction.place());
                    Operand tested = Objects.requireNonNull(((Value) instruction.operand(0)).definition())
                            .operand(0);
                    instruction.operands().set(0, builder.integer(Op.ULT, tested, Constant.of(index.bound())));
                }
                builder.append(instruction);
            }
        }
    }

    private static boolean follows(Index later, Index first) {
        long distance = (long) later.offset() - first.offset();
        List<Operand> arguments = later.check().operands();
        return later.base().equals(first.base())
                && distance > 0
                && distance <= FARTHEST
                && distance < later.bound()
                && later.check().attribute().equals(first.check().attribute())
                && arguments
                        .subList(1, arguments.size())
                        .equals(first.check().operands().subList(1, arguments.size()));
    }

    /** Whether nothing shows if a fault comes before it and not after. */
    private static boolean isQuiet(Instruction instruction) {
        return instruction.op().isArithmetic()
                || instruction.op() == Op.GET_GLOBAL
                || (instruction.attribute() instanceof Access access && access.space() != Access.Space.VOLATILE);
    }

    private static @Nullable Index indexOf(Instruction check) {
        Instruction test = check.op() == Op.CHECK && check.operand(0) instanceof Value flag ? flag.definition() : null;
        if (test == null
                || test.op() != Op.ULT
                || !(test.operand(1) instanceof Constant.Int bound)
                || bound.value() <= 0
                || bound.value() > Integer.MAX_VALUE - FARTHEST) {
            return null;
        }
        Instruction sum = test.operand(0) instanceof Value value ? value.definition() : null;
        return sum != null && sum.op() == Op.ADD && sum.operand(1) instanceof Constant.Int offset
                ? new Index(check, sum.operand(0), offset.value(), bound.value())
                : new Index(check, test.operand(0), 0, bound.value());
    }
}

package ual.backend.armthumb.select;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.ir.Access;
import ual.ir.Attribute;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Data;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.Loops;

/**
 * Rewrites loads and stores to the two modes that Thumb has: a base and an index, or a base and a short offset.
 *
 * <p>An address is up to two values plus a constant. Accesses in one loop with the same values, and constants that lie
 * close together, form a cluster, such as the fields of a record or the neighbours of a cell. A cluster computes its
 * lowest address once, where that dominates all its members, and they differ only in their offsets.
 */
final class AddressModes {
    private record Family(List<Operand> values, @Nullable Data symbol, Loops.@Nullable Loop loop) {}

    private record Member(Instruction instruction, Block block, int constant) {
        Access access() {
            return (Access) instruction.attribute();
        }

        boolean isReachedFrom(int base) {
            int width = access().type().bytes();
            long offset = (long) constant - base;
            return offset >= 0 && offset < 32L * width && offset % width == 0;
        }
    }

    private final FlowGraph graph;
    private final RamLayout ram;
    private final Map<Family, List<Member>> families = new LinkedHashMap<>();
    private final Map<Instruction, Integer> positions = new HashMap<>();
    private final Map<Instruction, List<Instruction>> insertedBefore = new HashMap<>();

    private AddressModes(FlowGraph graph, RamLayout ram) {
        this.graph = graph;
        this.ram = ram;
    }

    static void run(Function function, FlowGraph graph, Loops loops, RamLayout ram) {
        AddressModes modes = new AddressModes(graph, ram);
        for (Block block : graph.blocks()) {
            for (Instruction instruction : block.instructions()) {
                if (instruction.attribute() instanceof Access) {
                    modes.enrol(instruction, block, loops.around(block));
                }
            }
        }
        modes.families.forEach(modes::rewrite);
        for (Block block : function.blocks()) {
            for (Instruction instruction : block.takeInstructions()) {
                block.instructions().addAll(modes.insertedBefore.getOrDefault(instruction, List.of()));
                block.instructions().add(instruction);
            }
        }
    }

    private void enrol(Instruction instruction, Block block, Loops.@Nullable Loop loop) {
        List<Operand> values = new ArrayList<>();
        Data symbol = null;
        int constant = ((Access) instruction.attribute()).offset();
        for (Operand operand : instruction.operands().subList(0, 2)) {
            Operand part = operand instanceof Constant known ? ram.resolve(known) : operand;
            if (part instanceof Constant.Int number) {
                constant += number.value();
            } else if (part instanceof Constant.Address address && symbol == null) {
                symbol = address.data();
                constant += address.offset();
            } else {
                values.add(part);
            }
        }
        positions.put(instruction, positions.size());
        families.computeIfAbsent(new Family(values, symbol, loop), family -> new ArrayList<>())
                .add(new Member(instruction, block, constant));
    }

    private void rewrite(Family family, List<Member> members) {
        if (family.values().isEmpty()) {
            for (Member member : members) {
                int width = member.access().type().bytes();
                int base = family.symbol() == null
                        ? ram.anchor(member.constant(), width)
                        : member.constant() - (member.constant() & (31 * width));
                setAddress(member, constant(family, base), Constant.ZERO, member.constant() - base);
            }
            return;
        }
        List<Member> rest = new ArrayList<>();
        for (Member member : members) {
            if (family.values().size() == 1 && family.symbol() == null && member.isReachedFrom(0)) {
                setAddress(member, family.values().get(0), Constant.ZERO, member.constant());
            } else {
                rest.add(member);
            }
        }
        rest.sort(Comparator.comparingInt(Member::constant));
        int start = 0;
        while (start < rest.size()) {
            int base = baseFor(family, rest, start);
            int end = start + 1;
            while (end < rest.size() && rest.get(end).isReachedFrom(base)) {
                end++;
            }
            rewriteCluster(family, rest.subList(start, end), base);
            start = end;
        }
    }

    private static int baseFor(Family family, List<Member> sorted, int start) {
        Member lowest = sorted.get(start);
        return family.symbol() == null && lowest.isReachedFrom(0) ? 0 : lowest.constant();
    }

    private void rewriteCluster(Family family, List<Member> cluster, int base) {
        List<Operand> terms = new ArrayList<>(family.values());
        if (base != 0 || family.symbol() != null) {
            terms.add(constant(family, base));
        }
        boolean needsOffsets = cluster.get(cluster.size() - 1).constant() != base;
        Instruction before = dominatingPoint(cluster);
        while (terms.size() > (needsOffsets ? 1 : 2)) {
            Instruction sum = new Instruction(Op.ADD, Attribute.NONE, terms.subList(0, 2), before.place());
            insertedBefore.computeIfAbsent(before, key -> new ArrayList<>()).add(sum);
            terms.remove(0);
            terms.set(0, sum.addResult(new Value(Type.I32)));
        }
        for (Member member : cluster) {
            setAddress(member, terms.get(0), needsOffsets ? Constant.ZERO : terms.get(1), member.constant() - base);
        }
    }

    /** The last instruction before which the cluster's address can be computed. */
    private Instruction dominatingPoint(List<Member> cluster) {
        Member first = cluster.stream()
                .min(Comparator.comparingInt(member -> positions.getOrDefault(member.instruction(), 0)))
                .orElseThrow();
        Block block = first.block();
        for (Member member : cluster) {
            while (!graph.dominates(block, member.block())) {
                block = graph.immediateDominator(block);
            }
        }
        return block.equals(first.block()) ? first.instruction() : block.terminator();
    }

    private static Constant constant(Family family, int number) {
        return family.symbol() == null ? Constant.of(number) : new Constant.Address(family.symbol(), number);
    }

    private static void setAddress(Member member, Operand base, Operand index, int offset) {
        member.instruction().operands().set(0, base);
        member.instruction().operands().set(1, index);
        member.instruction().setAttribute(member.access().at(offset));
    }
}

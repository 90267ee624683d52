package ual.ir.specialise;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Builder;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Type;
import ual.ir.Variable;
import ual.ir.graph.CallGraph;
import ual.ir.graph.FlowGraph;
import ual.ir.graph.SsaConstruction;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/**
 * Keeps the values that a wide global or field has only in passing out of memory. After {@code v = v + push} and {@code v = clamp(v)}
 * it has then held only clamped ones, and inference finds its range. Reads take what was stored on each way to them, and a store
 * that every way overwrites goes. Nothing is followed round a loop.
 */
public final class PassingValues {
    private static final int MOST_PLACES = 16;

    private record Field(Identities.Name table, Operand name) {}

    private final Function function;
    private final FlowGraph graph;
    private final Facts facts;
    private final Reach reach;

    /** The reads and writes of the one place that is being followed. */
    private final Set<Instruction> accesses;

    /** With the sites of all the accesses. */
    private final Slot reached;

    private final Set<Instruction> forwarded = new HashSet<>();
    private final Set<Instruction> overwritten = new HashSet<>();

    private PassingValues(Function function, FlowGraph graph, Facts facts, Reach reach, Set<Instruction> accesses) {
        this.function = function;
        this.graph = graph;
        this.facts = facts;
        this.reach = reach;
        this.accesses = accesses;
        Slot first = Objects.requireNonNull(Slot.of(accesses.iterator().next(), facts));
        reached = first instanceof Slot.Part part
                ? new Slot.Part(
                        part.container(),
                        part.key(),
                        Fact.unionOf(accesses.stream()
                                .map(access -> facts.at(access, 0))
                                .toList()),
                        part.keys())
                : first;
    }

    public static void run(Program program, Facts facts) {
        Reach reach = new Reach(program, facts);
        Identities identities = new Identities(program, facts, new CallGraph(program));
        for (Function function : program.functions()) {
            Map<Object, Set<Instruction>> places = new LinkedHashMap<>();
            for (Instruction access : function.instructions()) {
                Slot slot = Slot.of(access, facts);
                if (slot instanceof Slot.Named named && isWide(facts.of(named.global()))) {
                    places.computeIfAbsent(named.global(), key -> new LinkedHashSet<>())
                            .add(access);
                } else if (slot instanceof Slot.Part part && isWideField(part)) {
                    places.computeIfAbsent(
                                    new Field(identities.of(part.container(), function), part.key()),
                                    key -> new LinkedHashSet<>())
                            .add(access);
                }
            }
            places.values()
                    .removeIf(accesses -> accesses.stream()
                                    .filter(access -> Slot.written(access) != null)
                                    .count()
                            < 2);
            if (places.isEmpty()) {
                continue;
            }
            FlowGraph graph = new FlowGraph(function);
            List<PassingValues> gains = places.entrySet().stream()
                    .limit(MOST_PLACES)
                    .map(place -> new PassingValues(function, graph, facts, reach, place.getValue())
                            .survey(
                                    place.getKey() instanceof Field field
                                            ? field.table().root()
                                            : null))
                    .filter(pass -> !pass.overwritten.isEmpty())
                    .toList();
            gains.forEach(PassingValues::rewrite);
            if (!gains.isEmpty()) {
                SsaConstruction.run(function);
            }
        }
    }

    private static boolean isWide(Fact fact) {
        return fact.isInteger() && Type.holding(fact.range()).bytes() > 1;
    }

    /** No access to it can fault. */
    private static boolean isWideField(Slot.Part part) {
        return part.key() instanceof Constant.Text name
                && part.containers().kinds().equals(Kinds.of(Kind.TABLE))
                && part.containers().sites().stream()
                        .allMatch(site -> isWide(site.fields()
                                .getOrDefault(name.bytes(), Fact.NIL)
                                .union(site.otherFields())));
    }

    /** Where the {@code root} of a field's table gets a value, the name starts to mean another table. */
    private PassingValues survey(@Nullable Object root) {
        Set<Block> knownAtEnd = new HashSet<>();
        for (Block block : graph.blocks()) {
            boolean isKnown = !graph.incoming(block).isEmpty()
                    && graph.incoming(block).stream().allMatch(way -> knownAtEnd.contains(way.from()))
                    && !block.parameters().contains(root);
            for (Instruction instruction : block.instructions()) {
                if (isKnown && accesses.contains(instruction) && Slot.written(instruction) == null) {
                    forwarded.add(instruction);
                }
                isKnown = accesses.contains(instruction) || (isKnown && !disturbs(instruction, root));
            }
            if (isKnown) {
                knownAtEnd.add(block);
            }
        }
        Set<Block> deadAtStart = new HashSet<>();
        for (int i = graph.blocks().size() - 1; i >= 0; i--) {
            Block block = graph.blocks().get(i);
            boolean isDead = !block.edges().isEmpty()
                    && block.edges().stream().allMatch(edge -> deadAtStart.contains(edge.target()));
            for (int j = block.instructions().size() - 1; j >= 0; j--) {
                Instruction instruction = block.instructions().get(j);
                if (accesses.contains(instruction) && Slot.written(instruction) != null) {
                    if (isDead) {
                        overwritten.add(instruction);
                    }
                    isDead = true;
                } else if (!forwarded.contains(instruction)) {
                    isDead &= !accesses.contains(instruction) && !disturbs(instruction, root);
                }
            }
            if (isDead && !block.parameters().contains(root)) {
                deadAtStart.add(block);
            }
        }
        return this;
    }

    private boolean disturbs(Instruction instruction, @Nullable Object root) {
        Slot other = Slot.of(instruction, facts);
        boolean renames = instruction.results().contains(root)
                || (root instanceof Site site && instruction.equals(site.allocation()));
        return renames || (other == null ? reach.mayTouch(instruction, reached) : other.mayBe(reached));
    }

    private void rewrite() {
        Variable latest = new Variable("", Type.ANY);
        for (Block block : graph.blocks()) {
            Builder builder = new Builder(function, block);
            for (Instruction instruction : block.takeInstructions()) {
                builder.setPlace(instruction.place());
                Operand written = accesses.contains(instruction) ? Slot.written(instruction) : null;
                if (forwarded.contains(instruction)) {
                    instruction.become(Op.COPY, builder.read(latest));
                }
                if (!overwritten.contains(instruction)) {
                    builder.append(instruction);
                }
                if (accesses.contains(instruction)) {
                    builder.assign(latest, written != null ? written : instruction.result());
                }
            }
        }
    }
}

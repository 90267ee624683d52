package ual.ir.specialise;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.ir.Block;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Substitution;
import ual.ir.Type;
import ual.ir.graph.CallGraph;
import ual.ir.graph.FlowGraph;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;
import ual.ir.interrupt.SharedState;

/**
 * Lets a second read of a global, field, element or length take the value of the first, or of the store before it. What a test
 * says of the value then holds for both, which is how {@code if n > 0 then n = n - 1 end} keeps a global narrow.
 */
public final class Reloads {
    private static final int MOST_REMEMBERED = 12;

    private record Content(Slot slot, Operand value, Fact fact) {}

    private final Facts facts;
    private final Reach reach;
    private final Identities identities;
    private final Set<Object> writtenByHandlers;
    private final Function function;
    private final FlowGraph graph;
    private final Map<Block, List<Content>> atEnds = new HashMap<>();
    private final Substitution reads = new Substitution();
    private final Set<Instruction> safeStores = new HashSet<>();

    private Reloads(Function function, Facts facts, Reach reach, Identities identities, Set<Object> writtenByHandlers) {
        this.writtenByHandlers = writtenByHandlers;
        this.function = function;
        this.identities = identities;
        this.facts = facts;
        this.reach = reach;
        graph = new FlowGraph(function);
    }

    /** For the dynamic level, once no function values are left. {@link StoreSinking} follows on each function. */
    public static void run(Program program, Facts facts) {
        Reach reach = new Reach(program, facts);
        Identities identities = new Identities(program, facts, new CallGraph(program));
        Set<Object> writtenByHandlers = SharedState.writtenByHandlers(program, facts);
        for (Function function : program.functions()) {
            Reloads pass = new Reloads(function, facts, reach, identities, writtenByHandlers);
            pass.graph.blocks().forEach(pass::forward);
            pass.reads.applyTo(function);
            new StoreSinking(function, pass.graph, facts, reach).sink(pass.safeStores);
        }
    }

    /** A loop starts with nothing, as its way back has not been seen yet. */
    private List<Content> atStart(Block block) {
        List<Content> known = new ArrayList<>();
        List<FlowGraph.Incoming> ways = graph.incoming(block);
        for (int i = 0; i < ways.size(); i++) {
            List<Content> there = atEnds.getOrDefault(ways.get(i).from(), List.of());
            if (i == 0) {
                known.addAll(there);
            } else {
                known.retainAll(there);
            }
        }
        return known;
    }

    private void forward(Block block) {
        List<Content> known = atStart(block);
        for (Instruction instruction : block.instructions()) {
            instruction.replaceUses(reads::resolve);
            boolean measuresTable = instruction.op() == Op.LENGTH
                    && Kinds.of(Kind.TABLE).equals(facts.at(instruction, 0).kinds());
            Slot slot = measuresTable
                    ? new Slot.Length(identities.of(instruction.operand(0), function), facts.at(instruction, 0))
                    : Slot.of(instruction, facts);
            Operand written = Slot.written(instruction);
            if (slot == null) {
                known.removeIf(content -> !outlasts(content, instruction));
            } else if (written == null) {
                read(instruction, slot, known);
            } else {
                write(instruction, slot, written, known);
            }
            if (known.size() > MOST_REMEMBERED) {
                known.remove(0);
            }
        }
        atEnds.put(block, known);
    }

    /** Keeping a value across a call costs as much as reading it again, so it must have bytes to lose. */
    private boolean outlasts(Content content, Instruction instruction) {
        Op op = instruction.op();
        if (content.slot() instanceof Slot.Length) {
            // A guard on a length may make its list static.
            return !reach.mayTouch(instruction, content.slot());
        }
        if (SharedState.isGuard(instruction) && content.slot() instanceof Slot.Named named) {
            return !writtenByHandlers.contains(named.global());
        }
        if (op.effect() == Op.Effect.ALLOCATES || op == Op.PUSH) {
            return content.fact().isInteger() && content.slot() instanceof Slot.Named;
        }
        if (op == Op.CALL || op == Op.RUNTIME || op == Op.NATIVE) {
            boolean isWide =
                    content.fact().isInteger() && Type.holding(content.fact().range()) == Type.I32;
            return isWide && !reach.mayTouch(instruction, content.slot());
        }
        return op != Op.SET_BYTE && op != Op.COPY_BYTES;
    }

    private void read(Instruction read, Slot slot, List<Content> known) {
        for (Content content : known) {
            if (content.slot().isSameAs(slot)) {
                read.become(Op.COPY, content.value());
                if (read.result().type() == Type.ANY || content.value().type() != Type.ANY) {
                    reads.replace(read.result(), content.value());
                }
                return;
            }
        }
        known.add(new Content(slot, read.result(), facts.of(read.result())));
    }

    private void write(Instruction store, Slot slot, Operand value, List<Content> known) {
        boolean wasReached = known.stream().anyMatch(content -> content.slot().isSameAs(slot));
        if (!(slot instanceof Slot.Part part)
                || (wasReached && !part.containers().has(Kind.STRING))) {
            safeStores.add(store);
        }
        known.removeIf(content -> content.slot().mayBe(slot));
        Fact fact = facts.at(store, store.op() == Op.SET ? 2 : 0);
        // An object that is only stored can be laid out inside its container; further uses would prevent that.
        if (fact.isInteger()) {
            known.add(new Content(slot, value, fact));
        }
    }
}

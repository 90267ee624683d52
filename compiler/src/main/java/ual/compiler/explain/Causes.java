package ual.compiler.explain;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Place;
import ual.ir.Program;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/**
 * Finds the line that makes a value wide, or gives it one of its kinds, at the dynamic level. The search goes back along
 * every way that the value can have come, as long as what flows that way has the property, and blames the deepest point:
 * a constant, a load, or an operation whose operands lack the property or lead back to itself.
 */
final class Causes {
    /** What happens on a line of the user's. */
    record Cause(Place place, String what) {}

    /** An operand on its way somewhere. */
    record Flow(
            Place place,
            Operand operand,
            Fact fact,
            @Nullable String key) {}

    private static final int DEEPEST = 300;

    private final Facts facts;
    private final Map<Object, List<Flow>> flowsInto = new HashMap<>();

    Causes(Program program, Facts facts) {
        this.facts = facts;
        for (Function function : program.functions()) {
            for (Instruction instruction : function.instructions()) {
                if (facts.isReachable(instruction)) {
                    index(function, instruction);
                }
            }
        }
    }

    static boolean isWide(Fact fact) {
        return Type.holding(fact.range()).bytes() == 4;
    }

    private void index(Function function, Instruction instruction) {
        for (Edge edge : instruction.edges()) {
            Block target = edge.target();
            for (int i = 0; i < edge.arguments().size(); i++) {
                Flow flow = new Flow(instruction.place(), edge.arguments().get(i), facts.along(edge, i), null);
                add(target.parameters().get(i), flow);
            }
        }
        Site made = facts.siteOf(instruction);
        for (int i = 0; i < instruction.operands().size(); i++) {
            Flow flow = flow(instruction, i, null);
            switch (instruction.op()) {
                case CALL ->
                    add(
                            Objects.requireNonNull(instruction.callee())
                                    .parameters()
                                    .get(i),
                            flow);
                case RETURN -> add(List.of(function, i), flow);
                case SET_GLOBAL -> add(instruction.attribute(), flow);
                case ARRAY_OF -> add(made, flow);
                case NEW_ARRAY, NEW_FUNCTION -> add(i > 0 ? made : null, flow);
                case NEW_TABLE -> add(i % 2 == 1 ? made : null, flow(instruction, i, keyOf(instruction, i - 1)));
                default -> {}
            }
        }
        if (instruction.op() == Op.SET || instruction.op() == Op.PUSH) {
            Flow stored = instruction.op() == Op.SET
                    ? flow(instruction, 2, keyOf(instruction, 1))
                    : flow(instruction, 1, null);
            for (Site site : facts.at(instruction, 0).sites()) {
                add(site, stored);
                add(instruction.op() == Op.SET ? List.of(site) : null, flow(instruction, 1, null));
            }
        }
    }

    private static @Nullable String keyOf(Instruction instruction, int index) {
        return index >= 0 && instruction.operand(index) instanceof Constant.Text text ? text.bytes() : null;
    }

    private Flow flow(Instruction instruction, int index, @Nullable String key) {
        return new Flow(instruction.place(), instruction.operand(index), facts.at(instruction, index), key);
    }

    private void add(@Nullable Object destination, Flow flow) {
        if (destination != null) {
            flowsInto.computeIfAbsent(destination, d -> new ArrayList<>()).add(flow);
        }
    }

    private List<Flow> into(Object destination) {
        return flowsInto.getOrDefault(destination, List.of());
    }

    List<Flow> intoGlobal(Global global) {
        return into(global);
    }

    /** What the site's objects are given under that constant key, or under any key if it is null. */
    List<Flow> intoMember(Site site, @Nullable String key) {
        return into(site).stream()
                .filter(flow -> key == null || flow.key() == null || key.equals(flow.key()))
                .toList();
    }

    List<Flow> intoKeys(Site site) {
        return into(List.of(site));
    }

    @Nullable
    Cause ofWidth(List<Flow> flows) {
        return new Search(Causes::isWide, true).first(flows, Place.NOWHERE, 0);
    }

    @Nullable
    Cause ofKind(List<Flow> flows, Kind kind) {
        return new Search(fact -> fact.has(kind), false).first(flows, Place.NOWHERE, 0);
    }

    /** One search for one property. */
    private final class Search {
        private final Predicate<Fact> property;
        private final boolean entersArithmetic;
        private final Set<Value> seen = new HashSet<>();

        Search(Predicate<Fact> property, boolean entersArithmetic) {
            this.property = property;
            this.entersArithmetic = entersArithmetic;
        }

        /** {@code users} is the last line of the user's that the search has passed. */
        @Nullable
        Cause first(List<Flow> flows, Place users, int depth) {
            for (Flow flow : flows) {
                Cause cause = depth < DEEPEST && property.test(flow.fact()) ? follow(flow, users, depth + 1) : null;
                if (cause != null) {
                    return cause;
                }
            }
            return null;
        }

        private @Nullable Cause follow(Flow flow, Place outer, int depth) {
            Place users = flow.place().isUsers() ? flow.place() : outer;
            if (!(flow.operand() instanceof Value value)) {
                return cause(users, flow.place(), describe((Constant) flow.operand()));
            }
            Instruction definition = value.definition();
            if (!seen.add(value)) {
                return null;
            }
            if (definition == null) {
                return first(into(value), users, depth);
            }
            users = definition.place().isUsers() ? definition.place() : users;
            Cause deeper = first(sources(value, definition), users, depth);
            String what = describe(definition);
            return deeper != null || what == null ? deeper : cause(users, definition.place(), what);
        }

        private static @Nullable Cause cause(Place users, Place actual, String what) {
            return users.isUsers() ? new Cause(users, actual.isUsers() ? what : "a library function's result") : null;
        }

        private List<Flow> sources(Value value, Instruction definition) {
            List<Flow> flows = new ArrayList<>();
            Op op = definition.op();
            if (op == Op.COPY || (entersArithmetic && op.isArithmetic())) {
                for (int i = 0; i < definition.operands().size(); i++) {
                    // A constant is no better an answer than the operation on it.
                    if (definition.operand(i) instanceof Value) {
                        flows.add(flow(definition, i, null));
                    }
                }
            } else if (op == Op.CALL) {
                flows.addAll(into(
                        List.of(definition.attribute(), definition.results().indexOf(value))));
            } else if (op == Op.GET_GLOBAL) {
                flows.addAll(into(definition.attribute()));
            } else if (op == Op.GET || op == Op.POP || op == Op.PEEK || op == Op.CAPTURE) {
                String key = op == Op.GET ? keyOf(definition, 1) : null;
                facts.at(definition, 0).sites().forEach(site -> flows.addAll(intoMember(site, key)));
            } else if (op == Op.NEXT_KEY) {
                facts.at(definition, 0).sites().forEach(site -> flows.addAll(intoKeys(site)));
            }
            return flows;
        }

        /** Null for what only passes a value on. */
        private @Nullable String describe(Instruction definition) {
            return switch (definition.op()) {
                case ADD -> "the result of +";
                case SUB -> "the result of -";
                case MUL -> "the result of *";
                case SHL -> "the result of <<";
                case STEP -> "the loop's counter";
                case LOAD -> "a read of memory";
                case COPY, CALL, POP, PEEK, CAPTURE -> null;
                case GET -> entersArithmetic ? null : "a look-up that may find nothing";
                case GET_GLOBAL -> entersArithmetic ? null : "a global that may not be assigned yet";
                case NEXT_KEY -> entersArithmetic ? null : "a table's key";
                default -> definition.op().effect() == Op.Effect.ALLOCATES ? "a new object" : "a computed value";
            };
        }

        private static String describe(Constant constant) {
            return constant instanceof Constant.Int number ? "the constant " + number.value() : "a constant";
        }
    }
}

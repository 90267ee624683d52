package ual.ir.specialise;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Edge;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.KeyPosition;
import ual.ir.Kind;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Range;
import ual.ir.Value;
import ual.ir.graph.CallGraph;
import ual.ir.graph.FlowGraph;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/**
 * Compares an integer with a table's length, by following the claim back along every path until something settles it: the
 * taking of that length, an earlier access, or the making of the table. A claim that comes back to itself round a loop holds.
 */
final class LengthProof {
    /** Just before an instruction. */
    record Point(Function function, Block block, int index) {}

    /** That {@code key + offset} equals the table's length, or if not exact, is no more than it. */
    private record Claim(Identities.Name table, Operand key, long offset, boolean isExact) {
        Claim about(Operand other, long more) {
            return new Claim(table, other, offset + more, isExact);
        }
    }

    private record Assumption(Block block, int index, Claim claim) {}

    private static final int MOST_BLOCKS = 250;

    /** As a number of entries that may be popped. */
    private static final int ANY_NUMBER = 8;

    private final KeyPositions known;
    private final Facts facts;
    private final Point start;
    private final Identities.Name table;
    private final List<Site> sites;
    private final List<Assumption> assumed = new ArrayList<>();
    private int budget;

    LengthProof(KeyPositions known, Instruction access, Point start) {
        this.known = known;
        this.facts = known.facts;
        this.start = start;
        table = known.identities.of(access.operand(0), start.function());
        sites = facts.at(access, 0).sites();
    }

    boolean isLength(Operand key, int offset) {
        return prove(new Claim(table, key, offset, true));
    }

    boolean isWithinLength(Operand key, int offset) {
        return prove(new Claim(table, key, offset, false));
    }

    private boolean prove(Claim claim) {
        assumed.clear();
        budget = MOST_BLOCKS;
        return holds(start, claim);
    }

    /** What a failed attempt has assumed is forgotten, so that another may be made. */
    private boolean holds(Point point, Claim given) {
        Claim claim = simplest(given);
        Range keys = facts.range(claim.key());
        if (keys.isEmpty() || (!claim.isExact() && keys.max() + claim.offset() <= 0)) {
            return !keys.isEmpty();
        }
        Assumption assumption = new Assumption(point.block(), point.index(), claim);
        if (assumed.contains(assumption)) {
            return true;
        }
        int mark = assumed.size();
        assumed.add(assumption);
        boolean holds = --budget > 0 && walk(point, claim);
        if (!holds) {
            assumed.subList(mark, assumed.size()).clear();
        }
        return holds;
    }

    /** Moves the constants that were added to the key into the offset. */
    private Claim simplest(Claim claim) {
        Instruction definition = claim.key() instanceof Value value ? value.definition() : null;
        if (claim.key() instanceof Constant.Int constant) {
            return claim.about(Constant.ZERO, constant.value());
        }
        if (definition != null && definition.op() == Op.COPY) {
            return simplest(claim.about(definition.operand(0), 0));
        }
        return definition != null
                        && definition.op() == Op.ADD
                        && definition.operand(1) instanceof Constant.Int added
                        && cannotWrap(definition, added.value(), added.value())
                ? simplest(claim.about(definition.operand(0), added.value()))
                : claim;
    }

    private boolean cannotWrap(Instruction sum, long least, long most) {
        Range before = facts.at(sum, 0).range();
        return before.min() + least >= Integer.MIN_VALUE && before.max() + most <= Integer.MAX_VALUE;
    }

    private boolean walk(Point point, Claim given) {
        Claim claim = given;
        for (int i = point.index() - 1; i >= 0; i--) {
            Instruction instruction = point.block().instructions().get(i);
            Point before = new Point(point.function(), point.block(), i);
            if (instruction.results().contains(claim.key())) {
                int most = facts.range(claim.key()).max();
                if (holdsOfDefinition(before, instruction, claim)) {
                    return true;
                }
                if (claim.isExact() || most >= ANY_NUMBER) {
                    return false;
                }
                // What defines the key may also change the table, so the claim has still to pass it.
                claim = claim.about(Constant.ZERO, most);
                if (claim.offset() <= 0) {
                    return true;
                }
            }
            if (makes(instruction, claim.table())) {
                return instruction.op() == Op.NEW_TABLE
                        && claim.table().fields().isEmpty()
                        && claim.key().equals(Constant.ZERO)
                        && claim.offset() == 0;
            }
            if (!claim.isExact() && isShownBy(instruction, before, claim)) {
                return true;
            }
            int pops = popsBy(instruction, claim.isExact());
            if (pops > 0) {
                return (claim.isExact() ? surelyPops(instruction, before, claim) : pops < ANY_NUMBER)
                        && holds(before, claim.about(claim.key(), pops));
            }
        }
        return holdsAtStart(point, claim);
    }

    private boolean holdsAtStart(Point point, Claim claim) {
        return point.block().equals(point.function().entry())
                ? holdsAtCalls(point.function(), claim)
                : known.graphOf(point.function()).incoming(point.block()).stream()
                        .allMatch(way -> holdsOn(point.function(), way, claim));
    }

    private static boolean makes(Instruction instruction, Identities.Name name) {
        return name.root() instanceof Site site
                ? instruction.equals(site.allocation())
                : instruction.results().contains(name.root());
    }

    private boolean isOf(Instruction use, Point point, Claim claim) {
        return known.identities.of(use.operand(0), point.function()).equals(claim.table());
    }

    private boolean holdsOfDefinition(Point before, Instruction definition, Claim claim) {
        Op op = definition.op();
        if (op == Op.LENGTH && isOf(definition, before, claim)) {
            return claim.isExact() ? claim.offset() == 0 : claim.offset() <= 0;
        }
        Range second = op.isArithmetic() && definition.operands().size() > 1
                ? facts.at(definition, 1).range()
                : Range.NONE;
        Operand first = second.isEmpty() ? Constant.ZERO : definition.operand(0);
        if (claim.isExact()) {
            return op == Op.STEP && second.isConstant() && holds(before, claim.about(first, second.min()));
        }
        return !second.isEmpty()
                && switch (op) {
                    case STEP ->
                        (second.min() > 0 && holds(before, claim.about(definition.operand(2), 0)))
                                || holds(before, claim.about(first, second.max()));
                    case ADD ->
                        second.max() <= 1
                                && cannotWrap(definition, second.min(), second.max())
                                && holds(before, claim.about(first, second.max()));
                    case SUB ->
                        second.min() >= 0
                                && cannotWrap(definition, -(long) second.max(), 0)
                                && holds(before, claim.about(first, -(long) second.min()));
                    case DIV, SHR ->
                        second.min() >= 0
                                && facts.at(definition, 0).range().min() >= 0
                                && holds(before, claim.about(first, 0));
                    case MOD -> second.min() >= 0 && holds(before, claim.about(definition.operand(1), -1));
                    default -> false;
                };
    }

    /** After an access inside the length, or the store of a value next to it, the key is inside. */
    private boolean isShownBy(Instruction access, Point point, Claim claim) {
        boolean isInside = access.op() == Op.SET
                ? (known.believes(access, KeyPosition.NEAR) || known.believes(access, KeyPosition.NEXT))
                        && !known.mayStoreNil(access)
                : known.believes(access, KeyPosition.INSIDE);
        if (!isInside || !isOf(access, point, claim)) {
            return false;
        }
        Claim shown = simplest(new Claim(claim.table(), access.operand(1), 0, false));
        return (shown.key().equals(claim.key()) && claim.offset() <= shown.offset())
                || facts.range(claim.key()).max() + claim.offset()
                        <= Math.max(facts.at(access, 1).range().min(), 1);
    }

    /** By how much the instruction may lower the length. If {@code isExact}, raising it counts as any number. */
    private int popsBy(Instruction instruction, boolean isExact) {
        if (instruction.op() == Op.CALL) {
            return known.storesOf(instruction).stream().allMatch(store -> popsBy(store, isExact) == 0)
                    ? 0
                    : isExact ? ANY_NUMBER : popsIn(Objects.requireNonNull(instruction.callee()));
        }
        if (instruction.op() != Op.SET
                || !facts.at(instruction, 1).has(Kind.INTEGER)
                || Collections.disjoint(sites, facts.at(instruction, 0).sites())) {
            return 0;
        }
        if (!known.mayStoreNil(instruction)) {
            return !isExact || known.believes(instruction, KeyPosition.INSIDE) ? 0 : ANY_NUMBER;
        }
        if (known.believes(instruction, KeyPosition.LAST)) {
            return 1;
        }
        return !isExact && known.believes(instruction, KeyPosition.NEXT) ? 0 : ANY_NUMBER;
    }

    /** The most on any path through the function. */
    private int popsIn(Function function) {
        if (known.calls.isRecursive(function) || --budget <= 0) {
            return ANY_NUMBER;
        }
        FlowGraph graph = known.graphOf(function);
        int[] before = new int[graph.blocks().size()];
        int most = 0;
        for (Block block : graph.blocks()) {
            int after = before[graph.number(block)];
            for (Instruction instruction : block.instructions()) {
                after = Math.min(after + popsBy(instruction, false), ANY_NUMBER);
            }
            for (Edge edge : block.edges()) {
                int target = graph.number(edge.target());
                if (target <= graph.number(block) && after > before[target]) {
                    return ANY_NUMBER;
                }
                before[target] = Math.max(before[target], after);
            }
            most = Math.max(most, after);
        }
        return most;
    }

    private boolean surelyPops(Instruction store, Point point, Claim claim) {
        return store.op() == Op.SET
                && known.believes(store, KeyPosition.LAST)
                && facts.at(store, 1).range().min() >= 1
                && facts.at(store, 2).equals(Fact.NIL)
                && isOf(store, point, claim);
    }

    private boolean holdsOn(Function function, FlowGraph.Incoming way, Claim after) {
        Claim claim = passed(after, way.edge().target().parameters(), way.edge().arguments(), function);
        if (claim == null) {
            return false;
        }
        Point end = new Point(function, way.from(), way.from().instructions().size() - 1);
        Claim weaker = claim.isExact() ? null : byTest(way, simplest(claim));
        return (weaker != null && holds(end, weaker)) || holds(end, claim);
    }

    /** The claim about what the branch has shown to be no less than the key; null if it shows nothing of the kind. */
    private @Nullable Claim byTest(FlowGraph.Incoming way, Claim claim) {
        Instruction branch = way.from().terminator();
        Instruction test =
                branch.op() == Op.BRANCH && branch.operand(0) instanceof Value flag ? flag.definition() : null;
        if (test == null) {
            return null;
        }
        boolean isTrue = branch.edges().get(0).equals(way.edge());
        if (test.op() == Op.LENGTH) {
            return isTrue ? above(claim, Constant.ZERO, test.result(), 1) : null;
        }
        if (!test.op().isComparison()
                || !facts.at(test, 0).isInteger()
                || !facts.at(test, 1).isInteger()) {
            return null;
        }
        return switch (test.op()) {
            case LT, LE ->
                above(
                        claim,
                        test.operand(isTrue ? 0 : 1),
                        test.operand(isTrue ? 1 : 0),
                        isTrue == (test.op() == Op.LT) ? 1 : 0);
            case EQ, NE -> {
                boolean isPositive = isTrue == (test.op() == Op.NE)
                        && test.operand(1).equals(Constant.ZERO)
                        && facts.at(test, 0).range().min() >= 0;
                yield isPositive ? above(claim, Constant.ZERO, test.operand(0), 1) : null;
            }
            default -> null;
        };
    }

    /** Given that {@code low + gap <= high}. */
    private @Nullable Claim above(Claim claim, Operand low, Operand high, int gap) {
        Claim tested = simplest(new Claim(claim.table(), low, gap, false));
        return tested.key().equals(claim.key()) ? claim.about(high, -tested.offset()) : null;
    }

    private boolean holdsAtCalls(Function function, Claim inside) {
        List<CallGraph.Call> calls = known.calls.callsTo(function);
        for (CallGraph.Call call : calls) {
            Claim claim = call.instruction().op() == Op.CALL
                    ? passed(inside, function.parameters(), call.instruction().operands(), call.caller())
                    : null;
            if (claim == null
                    || !holds(
                            new Point(
                                    call.caller(),
                                    call.block(),
                                    call.block().instructions().indexOf(call.instruction())),
                            claim)) {
                return false;
            }
        }
        return !calls.isEmpty();
    }

    /** The claim in terms of the arguments; null if the table has no steady name there. */
    private @Nullable Claim passed(Claim claim, List<Value> parameters, List<Operand> arguments, Function function) {
        int key = parameters.indexOf(claim.key());
        int root = parameters.indexOf(claim.table().root());
        Identities.Name name = root < 0
                ? claim.table()
                : Identities.below(
                        known.identities.of(arguments.get(root), function),
                        claim.table().fields());
        return known.identities.isSteady(name, function)
                ? new Claim(name, key < 0 ? claim.key() : arguments.get(key), claim.offset(), claim.isExact())
                : null;
    }
}

package ual.ir.infer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import ual.ir.Access;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Program;
import ual.ir.Range;
import ual.ir.Value;

/** What each instruction without edges does to facts. A rule says whether control can get past. */
final class Rules {
    private final Program program;
    private final Network network;
    private final Solver solver;
    private final Initialisation initialisation;
    private final Map<Instruction, Dispatch> dispatches = new HashMap<>();

    Rules(Program program, Network network, Solver solver, Initialisation initialisation) {
        this.program = program;
        this.network = network;
        this.solver = solver;
        this.initialisation = initialisation;
    }

    boolean apply(Node node) {
        Instruction instruction = node.instruction();
        if (instruction.op().isArithmetic()) {
            return solver.write(node.output(), compute(node));
        }
        return switch (instruction.op()) {
            case IS -> {
                Kinds kinds = (Kinds) instruction.attribute();
                Kinds actual = read(node, 0).kinds();
                yield solver.write(node.output(), Fact.flag(kinds.overlaps(actual), !kinds.contains(actual)));
            }
            case NOT ->
                solver.write(
                        node.output(),
                        Fact.flag(
                                /* mayBeTrue= */ read(node, 0).mayBeFalse(),
                                /* mayBeFalse= */ read(node, 0).mayBeTrue()));
            case LOAD -> {
                Access access = (Access) instruction.attribute();
                Range loaded = access.range().intersect(access.type().range());
                yield solver.write(node.output(), Fact.of(loaded.isEmpty() ? Range.of(0) : loaded));
            }
            case NATIVE, RUNTIME -> {
                node.outputs().forEach(output -> solver.write(output, Fact.of(Range.ALL)));
                yield true;
            }
            case STORE -> true;
            case GET_GLOBAL -> getGlobal(node);
            case SET_GLOBAL ->
                network.pass(
                        node.inputs(),
                        List.of(network.storageOf((Global) instruction.attribute())
                                .assigned()));
            case CALL -> receive(node, List.of(enter(Objects.requireNonNull(instruction.callee()), node.inputs())));
            case APPLY -> receive(node, enterTargets(node));
            case RETURN -> leave(node);
            case UNREACHABLE -> false;
            case CHECK -> check(node);
            case ASSUME, REQUIRE -> read(node, 0).mayBeTrue();
            case EXPECT -> read(node, 0).kinds().overlaps((Kinds) instruction.attribute());
            case EXPECT_ORDERED ->
                read(node, 0).kinds().intersect(read(node, 1).kinds()).overlaps(Kinds.INTEGER.union(Kinds.STRING));
            default -> network.objects().apply(node);
        };
    }

    private Fact read(Node node, int index) {
        return solver.read(node.input(index));
    }

    private Fact compute(Node node) {
        Op op = node.instruction().op();
        Fact a = read(node, 0);
        Fact b = node.inputs().size() > 1 ? read(node, 1) : a;
        if (op.isComparison()) {
            return Comparisons.apply(op, a, b);
        }
        return switch (op) {
            case COPY -> solver.copy(node.input(0), node.output());
            case STEP ->
                Fact.of(RangeArithmetic.step(a.range(), b.range(), read(node, 2).range()));
            case CAN_STEP ->
                Fact.flag(
                        !RangeArithmetic.step(
                                        a.range(), b.range(), read(node, 2).range())
                                .isEmpty(),
                        true);
            default -> Fact.of(RangeArithmetic.apply(op, a.range(), b.range()));
        };
    }

    private boolean getGlobal(Node node) {
        Global global = (Global) node.instruction().attribute();
        Network.Storage storage = network.storageOf(global);
        Fact fact = solver.copy(storage.assigned(), node.output());
        if (initialisation.maySeeInitialValue(node.instruction())) {
            Fact initial = network.sites().factOf(global.initial());
            fact = fact.union(initial);
            if (solver.isRising() && !node.step().isPassed) {
                Cell first = Cell.holding(initial);
                solver.copy(first, node.output());
                solver.flow(first, storage.seen());
            }
        }
        solver.refresh(storage.seen());
        return solver.write(node.output(), fact);
    }

    private List<Network.Signature> enterTargets(Node apply) {
        List<Network.Signature> targets = new ArrayList<>();
        if (apply.instruction().operand(0) instanceof Value function) {
            dispatches
                    .computeIfAbsent(apply.instruction(), key -> new Dispatch(solver, network.objects(), function))
                    .argumentsOf(apply)
                    .forEach((code, arguments) -> targets.add(enter(
                            Objects.requireNonNull(program.functionValues().get(code)), arguments)));
        }
        return targets;
    }

    private boolean receive(Node node, List<Network.Signature> callees) {
        List<Network.Signature> returning = new ArrayList<>(1);
        for (Network.Signature callee : callees) {
            if (!solver.read(callee.returns()).isEmpty()) {
                returning.add(callee);
            }
        }
        boolean returns = !returning.isEmpty();
        for (int i = 0; i < node.outputs().size(); i++) {
            List<Fact> results = new ArrayList<>(returning.size());
            for (Network.Signature callee : returning) {
                results.add(solver.copy(callee.results().get(i), node.outputs().get(i)));
            }
            returns &= solver.write(node.outputs().get(i), Fact.unionOf(results));
        }
        return returns;
    }

    private Network.Signature enter(Function function, List<Cell> arguments) {
        Network.Signature callee = network.enter(function);
        if (network.pass(arguments, callee.parameters())) {
            solver.reach(callee.start());
        }
        return callee;
    }

    private boolean leave(Node node) {
        Network.Signature signature = network.enter(node.function());
        return network.pass(node.inputs(), signature.results()) && solver.write(signature.returns(), Fact.NIL);
    }

    private boolean check(Node node) {
        Fact flag = read(node, 0);
        if (flag.mayBeFalse()) {
            List<Cell> arguments = node.inputs().subList(1, node.inputs().size());
            enter(Objects.requireNonNull(node.instruction().callee()), arguments);
        }
        return flag.mayBeTrue();
    }
}

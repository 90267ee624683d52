package ual.ir.specialise;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import ual.ir.Attribute;
import ual.ir.Copier;
import ual.ir.Function;
import ual.ir.Goal;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Type;
import ual.ir.Value;
import ual.ir.graph.CallGraph;
import ual.ir.graph.Repetition;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/**
 * Gives callers that pass different sorts of values their own copies of a function. Values that meet in a parameter must
 * share a representation, so one copy for integers and one for strings saves the tags, and one for each array keeps a
 * byte array from growing as wide as its neighbour.
 */
public final class Cloning {
    /** How closely two arguments must agree to share a copy, from the closest. */
    private enum Likeness {
        SITES,
        SHAPES,
        KINDS
    }

    private static final int MOST_COPIES = 6;
    private static final int LEAST_BUDGET = 600;

    private final Program program;
    private final Goal goal;

    /** How many more instructions may be copied, over all rounds. */
    private int budget;

    /** The values from which a constant would reach a raw function that has a copy for each, such as a pin's. */
    private final Set<Operand> pins = new HashSet<>();

    public Cloning(Program program, Goal goal) {
        this.program = program;
        this.goal = goal;
        budget = LEAST_BUDGET
                + program.functions().stream().mapToInt(Cloning::sizeOf).sum();
    }

    /** Says whether it copied anything, after which what the copies call may be worth copying in turn. */
    public boolean run(Facts facts) {
        CallGraph calls = new CallGraph(program);
        Repetition repetition = new Repetition(program, calls);
        boolean hasCopied = false;
        pins.clear();
        if (goal == Goal.SPEED) {
            calls.bottomUp().forEach(this::findPins);
        }
        for (List<Function> component : calls.components()) {
            Function function = component.get(0);
            if (component.size() == 1) {
                List<Instruction> outside = new ArrayList<>();
                boolean runOnce = true;
                for (CallGraph.Call call : calls.callsTo(function)) {
                    if (!call.caller().equals(function) && facts.isReachable(call.instruction())) {
                        outside.add(call.instruction());
                        runOnce = runOnce && repetition.runsOnce(call.caller(), call.block());
                    }
                }
                hasCopied |= outside.size() > 1
                        && ((runOnce && splitFactory(function, outside, facts)) || split(function, outside, facts));
            }
        }
        return hasCopied;
    }

    private static int sizeOf(Function function) {
        return function.blocks().stream()
                .mapToInt(block -> block.instructions().size())
                .sum();
    }

    /** Each call of a function that makes an array, a stack or, for speed, a table gets a site of its own, and so its own width and address. */
    private boolean splitFactory(Function function, List<Instruction> calls, Facts facts) {
        int cost = sizeOf(function) * (calls.size() - 1);
        boolean isFactory = function.resultTypes().size() == 1
                && facts.result(function, 0).sites().stream()
                        .anyMatch(site -> function.equals(site.function())
                                && (site.kind() == Kind.ARRAY
                                        || site.kind() == Kind.STACK
                                        || (site.kind() == Kind.TABLE && goal == Goal.SPEED)));
        if (!isFactory || calls.size() > MOST_COPIES || cost > Math.min(budget, allowance(Likeness.SHAPES))) {
            return false;
        }
        budget -= cost;
        calls.stream().skip(1).forEach(call -> redirect(List.of(call), function));
        return true;
    }

    private boolean split(Function function, List<Instruction> calls, Facts facts) {
        int size = sizeOf(function);
        for (Likeness likeness : Likeness.values()) {
            Map<List<Object>, List<Instruction>> groups = new LinkedHashMap<>();
            for (Instruction call : calls) {
                List<Object> key = new ArrayList<>();
                for (int i = 0; i < call.operands().size(); i++) {
                    Fact argument = facts.at(call, i);
                    key.add(sortOf(argument, likeness));
                    if (likeness == Likeness.SITES
                            && pins.contains(function.parameters().get(i))) {
                        key.add(argument.range().isConstant() ? argument : argument.sites());
                    }
                }
                groups.computeIfAbsent(key, unused -> new ArrayList<>()).add(call);
            }
            int cost = size * (groups.size() - 1);
            if (groups.size() == 1) {
                return false;
            }
            if (groups.size() <= MOST_COPIES && cost <= Math.min(budget, allowance(likeness))) {
                budget -= cost;
                groups.values().stream().skip(1).forEach(group -> redirect(group, function));
                return true;
            }
        }
        return false;
    }

    private int allowance(Likeness likeness) {
        return switch (likeness) {
            case SITES -> goal == Goal.SPEED ? 120 : 0;
            case SHAPES -> 150;
            case KINDS -> 300;
        };
    }

    private void redirect(List<Instruction> calls, Function original) {
        Function copy = Copier.duplicate(program, original);
        for (Instruction instruction : copy.instructions()) {
            if (instruction.op() == Op.CALL && original.equals(instruction.callee())) {
                instruction.setAttribute(copy);
            }
        }
        calls.forEach(call -> call.setAttribute(copy));
    }

    /** Nil does not count: beside one other kind it costs next to nothing. */
    private static Object sortOf(Fact argument, Likeness likeness) {
        Kinds kinds = argument.kinds().without(Kinds.NIL);
        TreeSet<String> objects = new TreeSet<>();
        for (Site site : argument.sites()) {
            if (site.kind() != Kind.STRING && likeness != Likeness.KINDS) {
                objects.add(likeness == Likeness.SITES ? shapeOrIdentityOf(site) : shapeOf(site));
            }
        }
        return List.of(kinds.isEmpty() ? Kinds.INTEGER : kinds, objects);
    }

    /** A known array has a constant address and length. Records gain nothing by being told apart. */
    private static String shapeOrIdentityOf(Site site) {
        boolean isList = site.kind() == Kind.TABLE && !site.elements().isEmpty();
        return site.kind() == Kind.ARRAY || site.kind() == Kind.STACK || isList ? "#" + site.id() : shapeOf(site);
    }

    private static String shapeOf(Site site) {
        Fact elements = site.elements();
        return switch (site.kind()) {
            case FUNCTION -> "function " + site.code();
            case STACK -> site.constant() != null ? "#" + site.id() : "stack " + elements.kinds();
            case TABLE -> "table " + givenFields(site) + elements.withoutNil().kinds() + fieldsOf(elements);
            default ->
                "array " + elements.kinds() + Type.holding(elements.range()).bytes();
        };
    }

    /** Records that meet in an element that is read get one layout, with the fields of all. */
    private static Set<String> fieldsOf(Fact records) {
        Set<String> names = new TreeSet<>();
        for (Site record : records.sitesOf(Kind.TABLE)) {
            names.addAll(givenFields(record));
        }
        return names;
    }

    /** Without those that are only asked for, by code that other records share. */
    private static List<String> givenFields(Site table) {
        return table.fields().entrySet().stream()
                .filter(field -> !field.getValue().withoutNil().isEmpty())
                .map(Map.Entry::getKey)
                .toList();
    }

    private void findPins(Function function) {
        for (Instruction use : function.instructions()) {
            Function callee = use.callee();
            if (use.attribute() instanceof Attribute.Name name && name.copiedFor() >= 0) {
                notePin(use.operand(name.copiedFor()));
            }
            for (int i = 0; callee != null && i < callee.parameters().size(); i++) {
                if (pins.contains(callee.parameters().get(i))) {
                    notePin(use.arguments().get(i));
                }
            }
        }
    }

    /** A record or a closure that holds a pin counts as one. */
    private void notePin(Operand pin) {
        Instruction read = pin instanceof Value value && pins.add(value) ? value.definition() : null;
        if (read != null && (read.op() == Op.COPY || read.op() == Op.GET || read.op() == Op.CAPTURE)) {
            notePin(read.operand(0));
        }
    }
}

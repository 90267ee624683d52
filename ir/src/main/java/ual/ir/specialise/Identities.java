package ual.ir.specialise;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import ual.ir.Block;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Op;
import ual.ir.Operand;
import ual.ir.Program;
import ual.ir.Value;
import ual.ir.graph.CallGraph;
import ual.ir.graph.Repetition;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/** Names objects, so that two values with one name are the same object throughout a call of their function. */
final class Identities {
    /**
     * An object, or what a chain of its fields holds.
     *
     * @param root a value, a global, or a site that runs once
     */
    record Name(Object root, List<String> fields) {}

    /** Stands for every global and field. */
    private static final Object ANYTHING = new Object();

    /** Stands for every field. */
    private static final Object ANY_FIELD = new Object();

    private final Facts facts;
    private final Set<Site> madeOnce = new HashSet<>();

    /** The globals and the names of the fields that each function may assign, itself or through what it calls. */
    private final Map<Function, Set<Object>> assigned = new HashMap<>();

    Identities(Program program, Facts facts, CallGraph calls) {
        this.facts = facts;
        Repetition repetition = new Repetition(program, calls);
        for (List<Function> component : calls.components()) {
            Set<Object> places = new HashSet<>();
            for (Function function : component) {
                for (Block block : function.blocks()) {
                    for (Instruction instruction : block.instructions()) {
                        note(instruction, places);
                        Site site = instruction.op() == Op.NEW_TABLE ? facts.siteOf(instruction) : null;
                        if (site != null && repetition.runsOnce(function, block)) {
                            madeOnce.add(site);
                        }
                    }
                }
            }
            component.forEach(function -> assigned.put(function, places));
        }
    }

    private void note(Instruction instruction, Set<Object> places) {
        if (instruction.isBarrier()) {
            places.add(ANYTHING);
        } else if (instruction.op() == Op.SET_GLOBAL) {
            places.add(instruction.attribute());
        } else if (instruction.op() == Op.SET && facts.at(instruction, 1).has(Kind.STRING)) {
            places.add(instruction.operand(1) instanceof Constant.Text field ? field.bytes() : ANY_FIELD);
        } else if (instruction.op() == Op.CALL) {
            places.addAll(assigned.getOrDefault(instruction.callee(), Set.of()));
        }
    }

    Name of(Operand object, Function function) {
        List<Site> sites = facts.of(object).sites();
        if (sites.size() == 1 && madeOnce.contains(sites.get(0))) {
            return new Name(sites.get(0), List.of());
        }
        Instruction read = object instanceof Value value ? value.definition() : null;
        Name name = null;
        if (read != null && read.op() == Op.GET_GLOBAL) {
            name = new Name(read.attribute(), List.of());
        } else if (read != null && read.op() == Op.GET && read.operand(1) instanceof Constant.Text field) {
            name = below(of(read.operand(0), function), List.of(field.bytes()));
        }
        return name != null && isSteady(name, function) ? name : new Name(object, List.of());
    }

    static Name below(Name holder, List<String> fields) {
        return new Name(
                holder.root(),
                Stream.concat(holder.fields().stream(), fields.stream()).toList());
    }

    /** Whether it names the same object for as long as the function runs. */
    boolean isSteady(Name name, Function function) {
        Set<Object> places = assigned.getOrDefault(function, Set.of(ANYTHING));
        boolean isRead = name.root() instanceof Global || !name.fields().isEmpty();
        return !(isRead && places.contains(ANYTHING))
                && !places.contains(name.root())
                && name.fields().stream().noneMatch(field -> places.contains(field) || places.contains(ANY_FIELD));
    }
}

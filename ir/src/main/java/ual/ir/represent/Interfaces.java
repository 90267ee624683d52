package ual.ir.represent;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import ual.ir.Access;
import ual.ir.Constant;
import ual.ir.Data;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Goal;
import ual.ir.Kind;
import ual.ir.Type;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/** What all functions must agree on: the forms of their parameters and results, the globals, and the constants. */
final class Interfaces {
    /** The forms in which a function takes and gives what it did at the dynamic level. */
    record Signature(List<Packing> parameters, List<Packing> results) {}

    private final ObjectLayouts layouts;
    private final Facts facts;
    private final Map<Function, Signature> signatures = new HashMap<>();
    private final Map<Global, Slot> globals = new HashMap<>();

    /** Changes the functions' result types. */
    Interfaces(ObjectLayouts layouts, Facts facts, List<Function> functions) {
        this.layouts = layouts;
        this.facts = facts;
        for (Function function : functions) {
            List<Packing> parameters = function.parameters().stream()
                    .map(parameter -> packingOf(parameter.type(), facts.of(parameter)))
                    .toList();
            List<Packing> results = new ArrayList<>();
            for (Type type : function.resultTypes()) {
                results.add(packingOf(type, facts.result(function, results.size())));
            }
            function.resultTypes().clear();
            for (int i = results.stream().mapToInt(Packing::size).sum(); i > 0; i--) {
                function.resultTypes().add(Type.I32);
            }
            signatures.put(function, new Signature(parameters, results));
        }
    }

    static Packing packingOf(Type type, Fact fact) {
        return type == Type.ANY ? Packing.of(fact) : Packing.INTEGER;
    }

    Signature signatureOf(Function function) {
        return Objects.requireNonNull(signatures.get(function));
    }

    Slot slotOf(Global global) {
        return Objects.requireNonNull(globals.get(global));
    }

    boolean isTraced(Fact fact) {
        return layouts.placement.isTraced(fact);
    }

    Parts partsOf(Constant constant) {
        if (constant.type() != Type.ANY) {
            return Parts.ofInteger(constant);
        }
        if (constant instanceof Constant.Nil) {
            return Parts.NIL;
        }
        Site site = facts.siteOf(constant);
        return Parts.ofReference(site.kind(), layouts.reference(site));
    }

    /** The value as a constant, if the fact leaves but one. */
    Parts sharpen(Parts parts, Fact fact) {
        if (fact.isInteger() && fact.range().isConstant()) {
            return Parts.ofInteger(Constant.of(fact.range().min()));
        }
        Constant reference = layouts.onlyReference(fact);
        return reference == null ? parts : Parts.ofReference(fact.sites().get(0).kind(), reference);
    }

    /** Puts each global's parts in its place. It stays on as its own integer. */
    void replaceGlobals(Emitter out, List<Global> originals) {
        Output output = layouts.output;
        output.program.globals().removeIf(new HashSet<>(originals)::contains);
        for (Global global : originals) {
            Fact fact = facts.of(global);
            Slot slot = layouts.slot(global.name(), fact);
            Constant initial = global.initial();
            boolean isObject = initial instanceof Constant.Text || initial instanceof Constant.NamedStack;
            boolean isSeen = !isObject || fact.sites().contains(facts.siteOf(initial));
            for (Column column : slot.columns()) {
                if (column.isTraced) {
                    Data.Section section = isObject && isSeen ? Data.Section.INITIALISED : Data.Section.ZEROED;
                    Constant.Address root = output.addData(
                                    column.name + ".root",
                                    section,
                                    column.type.bytes(),
                                    output.alignmentOf(column.type))
                            .address();
                    layouts.heap.addRoots(root, 1);
                    column.setHome(new Column.Apart(List.of(root), false, Access.Space.RAM));
                } else if (column.name.equals(global.name())) {
                    global.setType(Type.I32);
                    output.program.globals().add(global);
                    column.setHome(new Column.Scalars(List.of(global)));
                } else {
                    Global part = output.program.addGlobal(column.name, Type.I32, Constant.ZERO);
                    column.setHome(new Column.Scalars(List.of(part)));
                }
            }
            Parts first = isSeen ? partsOf(startOf(output, initial, fact)) : Parts.NIL;
            out.storing(Emitter.Stores.PRESET, () -> slot.store(out, Constant.ZERO, first));
            globals.put(global, slot);
        }
    }

    /** Makes the named stacks. */
    void createStacks(Emitter out, ObjectCode objects) {
        for (Family family : layouts.placement.families.all()) {
            for (Site site : family.kind == Kind.STACK ? family.sites : List.<Site>of()) {
                if (site.constant() instanceof Constant.NamedStack stack) {
                    objects.stack(site).create(out, new Birth(site, null), Constant.of(stack.limit()));
                }
            }
        }
    }

    /** Later passes count what a variable starts as, even if no read sees it, so for speed that is inside its range. */
    private static Constant startOf(Output output, Constant initial, Fact fact) {
        boolean isUnseenZero = initial.equals(Constant.ZERO)
                && fact.isInteger()
                && !fact.range().contains(0);
        return isUnseenZero && output.options.goal() == Goal.SPEED
                ? Constant.of(fact.range().min())
                : initial;
    }
}

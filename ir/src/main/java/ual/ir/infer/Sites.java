package ual.ir.infer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Machine;
import ual.ir.Range;

/** The sites found so far, and the facts of constants. */
final class Sites {

    private final Machine machine;
    private final List<Site> all = new ArrayList<>();
    private final Map<Constant, Site> byConstant = new HashMap<>();
    private final Map<Instruction, Site> byAllocation = new HashMap<>();

    Sites(Machine machine) {
        this.machine = machine;
    }

    List<Site> all() {
        return all;
    }

    /** The sizes that a growing container can have. */
    Range sizes() {
        return new Range(0, machine.ramBytes());
    }

    @Nullable
    Site madeBy(Instruction allocation) {
        return byAllocation.get(allocation);
    }

    Site add(Kind kind, Instruction allocation, Function function) {
        Site site = new Site(all.size(), kind, null, allocation, function);
        all.add(site);
        byAllocation.put(allocation, site);
        return site;
    }

    Fact factOf(Constant constant) {
        if (constant instanceof Constant.Int number) {
            return Fact.of(Range.of(number.value()));
        }
        if (constant instanceof Constant.Address address) {
            return Fact.of(address.range(machine));
        }
        return constant instanceof Constant.Nil ? Fact.NIL : Fact.of(siteOf(constant));
    }

    /** For a text or a named stack. */
    Site siteOf(Constant constant) {
        return byConstant.computeIfAbsent(constant, this::describe);
    }

    private Site describe(Constant constant) {
        Site site = new Site(
                all.size(), constant instanceof Constant.Text ? Kind.STRING : Kind.STACK, constant, null, null);
        all.add(site);
        if (constant instanceof Constant.Text text) {
            Range bytes = Range.NONE;
            for (int i = 0; i < text.bytes().length(); i++) {
                bytes = bytes.union(Range.of(text.bytes().charAt(i)));
            }
            site.length.fact = Fact.of(Range.of(text.bytes().length()));
            site.elements.fact = Fact.of(bytes);
        } else if (constant instanceof Constant.NamedStack stack) {
            site.limit.fact = Fact.of(Range.of(stack.limit()));
            site.length.fact = Fact.of(Range.of(0));
        }
        return site;
    }

    /** A stack's top cells may be held in values, and then take none of the RAM. */
    Range depths(Range limit) {
        return limit.min() < 0
                ? new Range(0, machine.ramBytes() + Constant.NamedStack.MOST_HELD)
                : new Range(0, limit.max());
    }
}

package ual.ir.represent;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/**
 * Groups the sites. Arrays, tables and stacks are of one family if one instruction may look inside both or compare them;
 * merely sharing a variable does not join them. Functions are of one family if they have one code. Each site of built
 * strings is a family, and literals have none.
 */
final class Families {
    private static final List<Kind> CONTAINERS = List.of(Kind.ARRAY, Kind.TABLE, Kind.STACK);

    private record Use(Function function, Instruction instruction) {}

    private final Facts facts;
    private final int[] leaders;
    private final Map<Integer, Family> byLeader = new LinkedHashMap<>();
    private final Map<Site, String> holders = new HashMap<>();
    private final Map<String, Integer> timesNamed = new HashMap<>();

    Families(List<Function> functions, Facts facts) {
        this.facts = facts;
        List<Site> sites = List.copyOf(facts.sites());
        leaders = new int[sites.size()];
        Map<Integer, Integer> byCode = new HashMap<>();
        for (Site site : sites) {
            leaders[site.id()] =
                    site.kind() == Kind.FUNCTION ? byCode.computeIfAbsent(site.code(), code -> site.id()) : site.id();
        }
        List<Use> uses = new ArrayList<>();
        for (Function function : functions) {
            for (Instruction instruction : function.instructions()) {
                if (facts.isReachable(instruction) && survey(instruction)) {
                    uses.add(new Use(function, instruction));
                }
            }
        }
        for (Site site : sites) {
            if (!site.isLiteral()) {
                Family family = byLeader.computeIfAbsent(leader(site.id()), id -> new Family(site.kind(), name(site)));
                family.siteNames.put(site, family.sites.isEmpty() ? family.name : name(site));
                family.sites.add(site);
                // The links of a list count as read, so that one that grows for ever runs out of memory.
                site.fields().forEach((name, held) -> {
                    if (held.sites().contains(site)) {
                        family.namesRead.add(name);
                    }
                });
                if (site.function() != null) {
                    family.users.add(site.function());
                }
            }
        }
        uses.forEach(this::note);
    }

    List<Family> all() {
        return List.copyOf(byLeader.values());
    }

    Family of(Site site) {
        return Objects.requireNonNull(byLeader.get(leader(site.id())));
    }

    /** Joins what the instruction makes meet, and says whether it uses any object. */
    private boolean survey(Instruction instruction) {
        switch (instruction.op()) {
            case GET, SET, LENGTH, NEXT_KEY, NEED, ROOM, PUSH, POP, PEEK, ROLL, CLEAR -> {
                join(facts.at(instruction, 0));
                return true;
            }
            case EQ, NE -> {
                Fact compared = compared(instruction);
                join(compared);
                return !compared.sites().isEmpty();
            }
            case SET_GLOBAL -> {
                for (Site site : facts.at(instruction, 0).sites()) {
                    holders.putIfAbsent(site, ((Global) instruction.attribute()).name());
                }
                return false;
            }
            default -> {
                return instruction.op() == Op.CAPTURE;
            }
        }
    }

    private Fact compared(Instruction comparison) {
        Fact a = facts.at(comparison, 0);
        Fact b = facts.at(comparison, 1);
        Kinds common = a.kinds().intersect(b.kinds()).intersect(Kinds.OBJECTS);
        return common.isEmpty() ? Fact.NONE : a.union(b).only(common);
    }

    private void join(Fact fact) {
        if (fact.sites().size() < 2) {
            return;
        }
        for (Kind kind : CONTAINERS) {
            List<Site> sites = fact.sitesOf(kind);
            for (Site site : sites) {
                leaders[leader(site.id())] = leader(sites.get(0).id());
            }
        }
    }

    private int leader(int id) {
        int current = id;
        while (leaders[current] != current) {
            leaders[current] = leaders[leaders[current]];
            current = leaders[current];
        }
        return current;
    }

    private void note(Use use) {
        Instruction instruction = use.instruction();
        Op op = instruction.op();
        if (op == Op.EQ || op == Op.NE) {
            compared(instruction).sites().forEach(site -> of(site).isCompared = true);
            return;
        }
        Family previous = null;
        for (Site site : facts.at(instruction, 0).only(Kinds.OBJECTS).sites()) {
            Family family = of(site);
            if (family.equals(previous)) {
                continue;
            }
            previous = family;
            family.users.add(use.function());
            family.isMeasured |= op == Op.LENGTH;
            family.isIterated |= op == Op.NEXT_KEY;
            if (op == Op.PUSH || op == Op.SET) {
                family.stores.add(instruction);
            }
            if (op == Op.GET || op == Op.SET) {
                noteKey(family, instruction);
            }
        }
    }

    private void noteKey(Family family, Instruction access) {
        if (access.operand(1) instanceof Constant.Text name) {
            if (access.op() == Op.GET) {
                family.namesRead.add(name.bytes());
            }
        } else {
            Fact key = facts.at(access, 1);
            family.hasComputedNames |= key.has(Kind.STRING);
            family.hasComputedIndexes |= !key.isInteger() || !key.range().isConstant();
        }
    }

    /** After the global or variable that holds the object, or else its line. */
    private String name(Site site) {
        String name = holders.get(site);
        Instruction allocation = site.allocation();
        if (site.constant() instanceof Constant.NamedStack stack) {
            name = stack.name();
        } else if (name == null && allocation != null) {
            String variable = allocation.result().name();
            name = Objects.requireNonNull(site.function()).name().replace('$', '_') + "."
                    + (variable.isEmpty() ? "line" + allocation.place().line() : variable);
        }
        int times = timesNamed.merge(Objects.requireNonNull(name), 1, Integer::sum);
        return times == 1 ? name : name + "_" + times;
    }
}

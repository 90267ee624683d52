package ual.ir.represent;

import java.util.HashSet;
import java.util.Set;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Machine;
import ual.ir.Op;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/** The objects that never change and are known when compiling, which need no RAM. */
final class ConstantObjects {
    private final Families families;
    private final MemberPlanner planner;
    private final Frequencies frequencies;
    private final Set<Site> held;
    private final Facts facts;
    private final Machine machine;
    private final Set<Family> inRom = new HashSet<>();

    ConstantObjects(
            Families families,
            MemberPlanner planner,
            Frequencies frequencies,
            Set<Site> held,
            Facts facts,
            Machine machine) {
        this.held = held;
        this.families = families;
        this.planner = planner;
        this.frequencies = frequencies;
        this.facts = facts;
        this.machine = machine;
        boolean changed = true;
        while (changed) {
            changed = false;
            for (Family family : families.all()) {
                if (!isInRom(family)
                        && family.sites.stream()
                                .allMatch(site -> !site.isWritten()
                                        && startsConstant(site)
                                        && (!family.isCompared || frequencies.of(site) <= 1))) {
                    changed |= inRom.add(family);
                }
            }
        }
    }

    boolean isInRom(Family family) {
        return inRom.contains(family);
    }

    /** Whether these are functions that nothing can tell apart, so that their code is all there is to them. */
    boolean isBareCode(Family family) {
        return family.kind == Kind.FUNCTION
                && Placement.canBeSingle(family, machine)
                && planner.of(family).fields().isEmpty()
                && (!family.isCompared || (family.sites.size() == 1 && frequencies.of(family.sites.get(0)) <= 1));
    }

    /** Whether all that a new object of the site holds is known. */
    boolean startsConstant(Site site) {
        Instruction allocation = site.allocation();
        if (allocation == null || !(allocation.op() == Op.ARRAY_OF || isPlainRecord(site, allocation))) {
            return false;
        }
        for (int i = 0; i < allocation.operands().size(); i++) {
            Fact element = facts.at(allocation, i);
            boolean isOneObject = element.sites().size() == 1 && element.kinds().count() == 1;
            if (element.constant() == null
                    && !(isOneObject && isConstant(element.sites().get(0)))) {
                return false;
            }
        }
        return true;
    }

    private boolean isPlainRecord(Site site, Instruction allocation) {
        Members members = planner.of(families.of(site));
        return allocation.op() == Op.NEW_TABLE
                && !allocation.operands().isEmpty()
                && members.vectors().isEmpty()
                && members.denseCount() == 0;
    }

    private boolean isConstant(Site site) {
        return !site.isLiteral() && (isInRom(families.of(site)) || isBareCode(families.of(site)) || staysPut(site));
    }

    /** A table that is {@link Permanence#heldBy held} is always static, so its reference is known even if its contents change. */
    boolean staysPut(Site site) {
        Family family = families.of(site);
        return family.kind == Kind.TABLE
                && planner.of(family).elements().sites().isEmpty()
                && family.sites.stream().allMatch(held::contains);
    }
}

package ual.ir.represent;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Op;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/** Finds what lives to the end: a named stack, an object that is the only thing ever assigned to a global, and the tables that one of these holds if it never changes. */
final class Permanence {
    private Permanence() {}

    static Set<Site> find(List<Function> functions, Facts facts, Frequencies frequencies) {
        Map<Global, Long> assignments = new HashMap<>();
        List<Instruction> stores = new ArrayList<>();
        for (Function function : functions) {
            for (Instruction instruction : function.instructions()) {
                if (instruction.op() == Op.SET_GLOBAL && facts.isReachable(instruction)) {
                    assignments.merge((Global) instruction.attribute(), frequencies.of(instruction), Long::sum);
                    stores.add(instruction);
                }
            }
        }
        Set<Site> permanent = new HashSet<>();
        for (Instruction store : stores) {
            List<Site> sites = facts.at(store, 0).sites();
            boolean isOnly = assignments.getOrDefault((Global) store.attribute(), 0L) <= 1 && sites.size() == 1;
            if (isOnly && frequencies.of(sites.get(0)) <= 1) {
                permanent.add(sites.get(0));
            }
        }
        facts.sites().stream().filter(site -> site.constant() != null).forEach(permanent::add);
        Deque<Site> holders = new ArrayDeque<>(permanent);
        while (!holders.isEmpty()) {
            Site holder = holders.remove();
            Instruction made = holder.allocation();
            if (made == null || holder.isWritten() || (made.op() != Op.ARRAY_OF && made.op() != Op.NEW_TABLE)) {
                continue;
            }
            for (int i = 0; i < made.operands().size(); i++) {
                Fact held = facts.at(made, i);
                Site site = held.sites().size() == 1 && held.kinds().count() == 1
                        ? held.sites().get(0)
                        : null;
                if (site != null && site.kind() == Kind.TABLE && frequencies.of(site) <= 1 && permanent.add(site)) {
                    holders.add(site);
                }
            }
        }
        return permanent;
    }
}

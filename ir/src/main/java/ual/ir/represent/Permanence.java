package ual.ir.represent;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import ual.ir.Function;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Op;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/** Finds what lives to the end: a named stack, and an object that is the only thing ever assigned to a global. */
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
        return permanent;
    }

    /**
     * The tables that a permanent object holds if it never changes, which so last to the end too. Only a few: they would take their RAM
     * from the start, however late they are made.
     */
    static Set<Site> heldBy(Set<Site> permanent, Placement placement, Facts facts, long mostBytes) {
        Set<Site> held = new HashSet<>();
        long left = mostBytes;
        Deque<Site> holders = new ArrayDeque<>(
                facts.sites().stream().filter(permanent::contains).toList());
        while (!holders.isEmpty()) {
            Site holder = holders.remove();
            List<Site> tables = tablesOf(holder, facts).stream()
                    .filter(table -> placement.frequencies.of(table) <= 1
                            && !held.contains(table)
                            && placement.keeps(holder, table))
                    .toList();
            long size = tables.stream().mapToLong(placement::bytes).sum();
            if (size <= left) {
                left -= size;
                held.addAll(tables);
                holders.addAll(tables);
            }
        }
        return held;
    }

    private static Set<Site> tablesOf(Site holder, Facts facts) {
        Set<Site> tables = new LinkedHashSet<>();
        Instruction made = holder.allocation();
        if (made != null && !holder.isWritten() && (made.op() == Op.ARRAY_OF || made.op() == Op.NEW_TABLE)) {
            for (int i = 0; i < made.operands().size(); i++) {
                Fact part = facts.at(made, i);
                if (part.sites().size() == 1 && part.kinds().equals(Kinds.of(Kind.TABLE))) {
                    tables.add(part.sites().get(0));
                }
            }
        }
        return tables;
    }
}

package ual.ir.specialise;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Kinds;
import ual.ir.Program;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/** Sites of tables that can only change their nature together, as some instruction may look inside any of them. */
final class TableGroup {
    final List<Site> sites = new ArrayList<>();

    /** Each GET, SET, LENGTH and NEXT_KEY of these tables. */
    final List<Instruction> uses = new ArrayList<>();

    /** Whether one of the uses may be given another sort of object. */
    boolean isMixed;

    /** Whether some test tells these tables from arrays. */
    boolean isToldFromArrays;

    private TableGroup() {}

    static Set<TableGroup> all(Program program, Facts facts) {
        Map<Site, TableGroup> groups = new HashMap<>();
        List<Site> tables =
                facts.sites().stream().filter(site -> site.kind() == Kind.TABLE).toList();
        for (Site site : tables) {
            groups.computeIfAbsent(site, unused -> new TableGroup()).sites.add(site);
        }
        for (Function function : tables.isEmpty() ? List.<Function>of() : program.functions()) {
            for (Instruction instruction : function.instructions()) {
                switch (instruction.op()) {
                    case GET, SET, LENGTH, NEXT_KEY -> join(groups, instruction, facts.at(instruction, 0));
                    case IS, EXPECT -> noteTest(groups, instruction, facts);
                    default -> {}
                }
            }
        }
        Set<TableGroup> all = new LinkedHashSet<>();
        tables.forEach(site -> all.add(groups.get(site)));
        return all;
    }

    private static void join(Map<Site, TableGroup> groups, Instruction use, Fact container) {
        List<Site> tables = container.sitesOf(Kind.TABLE);
        if (tables.isEmpty()) {
            return;
        }
        TableGroup group = Objects.requireNonNull(groups.get(tables.get(0)));
        for (Site site : tables) {
            TableGroup other = Objects.requireNonNull(groups.get(site));
            if (!other.equals(group)) {
                other.sites.forEach(moved -> groups.put(moved, group));
                group.sites.addAll(other.sites);
                group.uses.addAll(other.uses);
                group.isMixed |= other.isMixed;
                group.isToldFromArrays |= other.isToldFromArrays;
            }
        }
        group.uses.add(use);
        group.isMixed |= tables.size() < container.sites().size();
    }

    /** The answer to a test that is known has already taken its place. */
    private static void noteTest(Map<Site, TableGroup> groups, Instruction test, Facts facts) {
        Kinds kinds = (Kinds) test.attribute();
        boolean isKnown = !test.results().isEmpty() && facts.of(test.result()).constant() != null;
        if (!isKnown && kinds.has(Kind.TABLE) != kinds.has(Kind.ARRAY)) {
            for (Site site : facts.at(test, 0).sitesOf(Kind.TABLE)) {
                Objects.requireNonNull(groups.get(site)).isToldFromArrays = true;
            }
        }
    }
}

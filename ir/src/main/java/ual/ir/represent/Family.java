package ual.ir.represent;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Range;
import ual.ir.infer.Fact;
import ual.ir.infer.Site;

/** Sites whose objects have one layout, and what the program does with them. */
final class Family {
    final Kind kind;
    final String name;
    final List<Site> sites = new ArrayList<>();

    /** For memory that one site has to itself. The family's own name is that of its first site. */
    final Map<Site, String> siteNames = new HashMap<>();

    /** The functions that make the objects or look inside them. */
    final Set<Function> users = new LinkedHashSet<>();

    /** The constant string keys that are read. */
    final Set<String> namesRead = new TreeSet<>();

    /** Its pushes, and the assignments to its elements and fields. */
    final List<Instruction> stores = new ArrayList<>();

    boolean isCompared;
    boolean isMeasured;
    boolean isIterated;
    boolean hasComputedNames;
    boolean hasComputedIndexes;

    Family(Kind kind, String name) {
        this.kind = kind;
        this.name = name;
    }

    Fact union(java.util.function.Function<Site, Fact> part) {
        return Fact.unionOf(sites.stream().map(part).toList());
    }

    Range length() {
        return union(site -> Fact.of(site.length())).range();
    }

    /** The name of one of its parts, fit for a listing whatever bytes the part's own name has. */
    String nameOf(String part) {
        StringBuilder text = new StringBuilder(name).append('.');
        for (int i = 0; i < part.length(); i++) {
            char c = part.charAt(i);
            if (c < 128 && (Character.isLetterOrDigit(c) || c == '_')) {
                text.append(c);
            }
        }
        return text.toString();
    }
}

package ual.codegen.allocate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import ual.codegen.machine.RegisterFile;
import ual.codegen.machine.RegisterSet;

/** Merges virtual registers into webs along the heaviest links, and splits webs again at the lightest. */
final class Coalescing {
    /** Links within this factor of a web's lightest are given up together. */
    private static final double SIMILAR = 1.1;

    private static final Comparator<Link> HEAVIEST_FIRST = (a, b) -> Double.compare(b.weight(), a.weight());

    private final Variable[] variables;
    private final RegisterSet pairs;
    private final Web[] webs;
    private final int[] lanes;

    Coalescing(Body body, Interference graph, RegisterFile file) {
        variables = graph.variables;
        pairs = file.pairs();
        webs = new Web[variables.length];
        lanes = new int[variables.length];
        Ints registers = new Ints();
        for (int i = 0; i < variables.length; i++) {
            if (variables[i].traffic > 0 && !body.inMemory.get(i)) {
                registers.add(i);
            }
        }
        List<Link> links = new ArrayList<>(graph.links);
        links.sort(HEAVIEST_FIRST);
        build(registers, links, true);
    }

    /** Null for a register that is unused or in memory. */
    @Nullable
    Web webOf(int register) {
        return webs[register];
    }

    int laneOf(int register) {
        return lanes[register];
    }

    /** The register that a virtual one has, or {@link Web#UNPLACED}. */
    int registerOf(int register) {
        Web web = webs[register];
        return web == null || web.register == Web.UNPLACED ? Web.UNPLACED : web.register + lanes[register];
    }

    List<Web> all() {
        List<Web> all = new ArrayList<>();
        for (int i = 0; i < webs.length; i++) {
            if (webs[i] != null && webs[i].members.get(0) == i) {
                all.add(webs[i]);
            }
        }
        return all;
    }

    /** The weight of the web's lightest link, for each of its lanes. */
    static double splitCost(Web web) {
        double lightest = Double.MAX_VALUE;
        for (Link link : web.links) {
            lightest = Math.min(lightest, link.weight());
        }
        return lightest * web.width();
    }

    List<Web> split(Web web) {
        double limit = SIMILAR * splitCost(web) / web.width();
        List<Link> kept = new ArrayList<>(web.links);
        kept.removeIf(link -> link.weight() <= limit);
        kept.sort(HEAVIEST_FIRST);
        if (web.links.stream().noneMatch(Link::isPair)) {
            kept.addAll(suggestionsWithin(web));
        }
        build(web.members, kept, false);
        List<Web> pieces = new ArrayList<>();
        for (int i = 0; i < web.members.size(); i++) {
            int member = web.members.get(i);
            if (webs[member].members.get(0) == member) {
                pieces.add(webs[member]);
            }
        }
        return pieces;
    }

    /** What was a pair because an operand needed it may still be best as one. */
    private List<Link> suggestionsWithin(Web web) {
        List<Link> suggestions = new ArrayList<>();
        for (int i = 0; i < web.members.size(); i++) {
            int member = web.members.get(i);
            for (Link link : variables[member].links) {
                if (link.isPair() && link.first() == member && web.equals(webs[link.second()])) {
                    suggestions.add(link);
                }
            }
        }
        return suggestions;
    }

    private void build(Ints registers, List<Link> links, boolean mayInterfere) {
        for (int i = 0; i < registers.size(); i++) {
            int register = registers.get(i);
            webs[register] = new Web(register, variables[register].allowed);
            lanes[register] = 0;
        }
        for (int i = 0; i < registers.size(); i++) {
            int low = registers.get(i);
            if (variables[low].high >= 0) {
                Web high = webs[variables[low].high];
                absorb(webs[low], high, 1, webs[low].allowed.intersect(high.allowed.below()));
            }
        }
        for (Link link : links) {
            Web first = webs[link.first()];
            Web second = webs[link.second()];
            if (first == null || second == null || first.equals(second)) {
                continue;
            }
            if (link.isPair()) {
                pair(link, first, second);
            } else if (!mayInterfere || !splitsPair(link)) {
                merge(link, mayInterfere);
            }
        }
    }

    /** Whether the link would put one half of a value in a pair whose other lane the other half cannot have. */
    private boolean splitsPair(Link link) {
        Web first = webs[link.first()];
        if (first.isPair == webs[link.second()].isPair) {
            return false;
        }
        int half = first.isPair ? link.second() : link.first();
        int inPair = first.isPair ? link.first() : link.second();
        for (Link suggestion : variables[half].links) {
            int lane = suggestion.first() == half ? 0 : 1;
            Web other = webs[lane == 0 ? suggestion.second() : suggestion.first()];
            if (suggestion.isPair() && lane == lanes[inPair] && other != null && !other.equals(webs[inPair])) {
                return other.isPair || interferes(other, webs[inPair], 1 - lane);
            }
        }
        return false;
    }

    private void pair(Link link, Web low, Web high) {
        RegisterSet allowed = low.allowed.intersect(high.allowed.below()).intersect(pairs);
        if (!low.isPair && !high.isPair && !allowed.isEmpty()) {
            absorb(low, high, 1, allowed);
            low.links.add(link);
        }
    }

    private void merge(Link link, boolean mayInterfere) {
        Web first = webs[link.first()];
        Web second = webs[link.second()];
        boolean keepsFirst =
                first.isPair == second.isPair ? first.members.size() >= second.members.size() : first.isPair;
        Web kept = keepsFirst ? first : second;
        Web joining = keepsFirst ? second : first;
        int shift = (lanes[link.first()] - lanes[link.second()]) * (keepsFirst ? 1 : -1);
        if (joining.isPair && shift != 0) {
            return;
        }
        RegisterSet allowed = kept.allowed.intersect(shift == 0 ? joining.allowed : joining.allowed.below());
        if (allowed.isEmpty()) {
            return;
        }
        boolean isSmaller = joining.members.size() <= kept.members.size();
        if (mayInterfere && (isSmaller ? interferes(joining, kept, shift) : interferes(kept, joining, -shift))) {
            return;
        }
        absorb(kept, joining, shift, allowed);
        kept.links.add(link);
    }

    private boolean interferes(Web web, Web other, int shift) {
        for (int i = 0; i < web.members.size(); i++) {
            int member = web.members.get(i);
            Ints neighbours = variables[member].neighbours;
            for (int j = 0; j < neighbours.size(); j++) {
                int neighbour = neighbours.get(j);
                if (other.equals(webs[neighbour]) && lanes[neighbour] == lanes[member] + shift) {
                    return true;
                }
            }
        }
        return false;
    }

    private void absorb(Web kept, Web joining, int shift, RegisterSet allowed) {
        for (int i = 0; i < joining.members.size(); i++) {
            int member = joining.members.get(i);
            webs[member] = kept;
            lanes[member] += shift;
            kept.members.add(member);
        }
        kept.links.addAll(joining.links);
        kept.allowed = allowed;
        kept.isPair |= shift == 1;
    }
}

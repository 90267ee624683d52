package ual.ir.represent;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Kind;
import ual.ir.Machine;
import ual.ir.graph.CallGraph;
import ual.ir.infer.Fact;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/**
 * Decides which objects are static and which go on the heap.
 *
 * <p>A site can be static if a bounded number of its objects are ever made, or if each is dead before the next. If all
 * sites can, and they fit, there is no heap. Otherwise static memory is memory that the heap cannot have, so only what
 * lasts, or is small, stays static. A static object would also keep what it holds alive after its own death, so one that
 * holds objects of the heap goes there too, unless it never dies.
 */
final class Placement {
    /** What a reference to an object of a family is. */
    enum Mode {
        /** At most one object is alive at a time, and its parts are kept apart. The reference is a small constant. */
        SINGLE,
        /** The parts of all the objects are kept in arrays, and the reference is an index of one byte. */
        POOLED,
        /** The reference is the object's address. */
        ADDRESSED
    }

    /** The largest reference of one byte. */
    private static final int LARGEST_BYTE = 255;

    /** What start-up, the runtime and calls that do not recurse are left at the least. */
    private static final int SPARE_BYTES = 96;

    private static final int LARGEST_CLAIM = 1 << 30;
    private static final int MOST_SCALARS = 8;
    private static final int TINY_BYTES = 16;
    private static final int FEW = 4;
    private static final int HELD_SHARE = 16;

    /** Static memory for one site, or for all of a family that can share it. If exact, the objects need all of it. */
    private record Claim(Family family, List<Site> sites, int copies, long bytes, boolean isExact) {}

    final Families families;
    final MemberPlanner planner;
    final Rows rows;
    private final CallGraph callGraph;

    private final Machine machine;
    private final Representation.Options options;
    final Frequencies frequencies;
    final Lifetimes lifetimes;
    final ConstantObjects constants;
    private final Set<Site> permanent;
    private final Set<Family> single = new HashSet<>();
    private final Map<Site, Integer> copies = new HashMap<>();
    private final Map<Family, Mode> modes = new HashMap<>();
    private final Map<Site, Storage.Where> onHeap = new LinkedHashMap<>();
    private final List<Claim> evicted = new ArrayList<>();
    private final List<Family> inFreeRam = new ArrayList<>();
    private boolean collects;

    Placement(Output output, CallGraph callGraph, Facts facts) {
        this.callGraph = callGraph;

        this.machine = output.machine;
        this.options = output.options;
        families = new Families(callGraph.bottomUp(), facts);
        frequencies = new Frequencies(callGraph, output.program, facts);
        lifetimes = new Lifetimes(callGraph, output.program.globals(), facts);
        planner = new MemberPlanner(output, frequencies, lifetimes, new ListKeys(callGraph, facts));
        rows = new Rows(families, frequencies, facts);
        permanent = Permanence.find(callGraph.bottomUp(), facts, frequencies);
        Set<Site> held = Permanence.heldBy(permanent, this, facts, machine.ramBytes() / HELD_SHARE);
        permanent.addAll(held);
        constants = new ConstantObjects(families, planner, frequencies, held, facts, machine);
        List<Claim> claims = new ArrayList<>();
        families.all().forEach(family -> claim(family, claims));
        if (fitsWithoutHeap(claims, callGraph.bottomUp().stream().anyMatch(callGraph::isRecursive))) {
            claims.forEach(this::grant);
            families.all().stream().filter(this::grows).forEach(inFreeRam::add);
        } else {
            shareWithHeap(claims);
        }
        families.all().forEach(family -> modes.put(family, chooseMode(family)));
        rows.settle(this, machine);
    }

    Mode mode(Family family) {
        return Objects.requireNonNull(modes.get(family));
    }

    /** How many static objects the site has: 0 if it uses the heap. */
    int copies(Site site) {
        return copies.getOrDefault(
                site, site.constant() instanceof Constant.Text ? 1 : site.isLiteral() ? Literals.CHARACTERS : 0);
    }

    Storage.Where whyOnHeap(Site site) {
        return Objects.requireNonNull(onHeap.get(site));
    }

    /** Whether no object has had the memory of this site's new one before it. */
    boolean isFresh(Site site) {
        Family family = families.of(site);
        boolean isShared = mode(family) == Mode.SINGLE && family.sites.size() > 1;
        return !isShared && frequencies.of(site) <= copies(site);
    }

    /** Whether the site's object is part of the program's image. */
    boolean isPreset(Site site) {
        Family family = families.of(site);
        return constants.isInRom(family)
                || (copies(site) == 1 && isFresh(site) && constants.startsConstant(site) && !isScalars(family));
    }

    /** Whether each element can be a variable. */
    boolean isScalars(Family family) {
        Members members = planner.of(family);
        int count = members.length().max();
        return single.contains(family)
                && !constants.isInRom(family)
                && members.length().isConstant()
                && (count == 0
                        || (family.kind == Kind.ARRAY
                                && (count == 1 || (count <= MOST_SCALARS && !family.hasComputedIndexes))));
    }

    /** Whether the object is only ever used in the call that made it, so that its fields can be local variables. */
    boolean isLocal(Family family) {
        if (!single.contains(family) || family.users.size() != 1) {
            return false;
        }
        Function user = family.users.iterator().next();
        // A recursive call could give back the object that it made.
        return frequencies.of(user) <= 1
                || (!callGraph.isRecursive(user)
                        && family.sites.stream().noneMatch(site -> lifetimes.mayEnter(site, user)));
    }

    boolean hasHeap() {
        return collects || !onHeap.isEmpty();
    }

    boolean collects() {
        return collects;
    }

    /** Up to two stacks that grow into the RAM that a heap would have, one from each end. */
    List<Family> inFreeRam() {
        return inFreeRam;
    }

    boolean isTraced(Fact fact) {
        return collects && fact.sites().stream().anyMatch(site -> copies(site) == 0);
    }

    /** The most that objects of known size are sure to need of the heap at one time. */
    int leastHeap() {
        long most = bytesOf(largestGathering(evicted));
        for (Site site : onHeap.keySet()) {
            most = Math.max(most, isSizeKnown(site) ? bytes(site) : 0);
        }
        return (int) Math.min(most, LARGEST_CLAIM);
    }

    /** The largest set of exact claims that are alive together. What a global once held may since have been dropped. */
    private List<Claim> largestGathering(List<Claim> claims) {
        List<Claim> exact = claims.stream().filter(Claim::isExact).toList();
        List<Claim> largest = List.of();
        for (Claim last : exact) {
            List<Claim> together = exact.stream()
                    .filter(claim -> claim.equals(last)
                            || isPermanent(claim)
                            || (lifetimes.isAliveAt(
                                            claim.sites().get(0), last.sites().get(0))
                                    && (!lifetimes.isLasting(claim.sites().get(0)) || claim.copies() > 1)))
                    .toList();
            largest = bytesOf(together) > bytesOf(largest) ? together : largest;
        }
        return largest;
    }

    private static long bytesOf(List<Claim> claims) {
        return claims.stream().mapToLong(Claim::bytes).sum();
    }

    /** The most elements that an object of the site has. */
    int capacity(Site site) {
        boolean varies = site.kind() == Kind.ARRAY || site.kind() == Kind.STRING;
        return Math.max((varies ? site.length() : planner.of(families.of(site)).length()).max(), 0);
    }

    /** Not if it is only put in a field that nothing reads. */
    boolean keeps(Site holder, Site object) {
        return planner.of(families.of(holder)).contents().stream()
                .anyMatch(part -> part.sites().contains(object));
    }

    long bytes(Site site) {
        return planner.of(families.of(site)).bytes(capacity(site), machine);
    }

    static boolean isSizeKnown(Site site) {
        return (site.kind() != Kind.ARRAY && site.kind() != Kind.STRING)
                || site.length().isConstant();
    }

    private boolean grows(Family family) {
        return !planner.of(family).vectors().isEmpty();
    }

    /** References up to this one are no object's address. */
    static int lastSmallReference(Machine machine) {
        return Math.min(LARGEST_BYTE, machine.roomBelowData() - 1);
    }

    /** Settles what has no choice, and lists the claims of the rest. */
    private void claim(Family family, List<Claim> claims) {
        if (constants.isInRom(family) || constants.isBareCode(family)) {
            family.sites.forEach(site -> copies.put(site, 1));
            if (family.sites.size() == 1 || !constants.isInRom(family)) {
                single.add(family);
            }
            return;
        }
        if (canBeSingle(family, machine) && isOneAtATime(family)) {
            single.add(family);
            claim(family, family.sites, 1, claims);
            return;
        }
        for (Site site : family.sites) {
            claim(family, List.of(site), lifetimes.isAliveAt(site, site) ? frequencies.of(site) : 1, claims);
        }
    }

    private void claim(Family family, List<Site> sites, long count, List<Claim> claims) {
        long bytes =
                count * Math.min(sites.stream().mapToLong(this::bytes).max().orElse(0), LARGEST_CLAIM + 1L);
        Site first = sites.get(0);
        boolean isExact = sites.size() == 1
                && isSizeKnown(first)
                && count < Frequencies.UNBOUNDED
                && (frequencies.of(first) <= 1 || rows.fillsKnownArray(first));
        long limit = isExact ? LARGEST_CLAIM : machine.ramBytes();
        if (Math.max(bytes, count) <= limit && (family.kind != Kind.STRING || bytes <= Heap.LARGEST_OBJECT)) {
            claims.add(new Claim(family, sites, (int) Math.max(count, 1), bytes, isExact));
        } else {
            evict(family, sites, count > 1 ? Storage.Where.HEAP_UNBOUNDED_COUNT : Storage.Where.HEAP_UNBOUNDED_SIZE);
        }
    }

    private boolean isOneAtATime(Family family) {
        if (family.sites.size() == 1 && frequencies.of(family.sites.get(0)) <= 1) {
            return true;
        }
        if (constants.staysPut(family.sites.get(0))) {
            return false;
        }
        for (Site allocation : family.sites) {
            for (Site other : family.sites) {
                if (lifetimes.isAliveAt(other, allocation)) {
                    return false;
                }
            }
        }
        return true;
    }

    private void grant(Claim claim) {
        claim.sites().forEach(site -> copies.put(site, claim.copies()));
    }

    private void evict(Claim claim, Storage.Where why) {
        evicted.add(claim);
        evict(claim.family(), claim.sites(), why);
    }

    private void evict(Family family, List<Site> sites, Storage.Where why) {
        single.remove(family);
        sites.forEach(copies::remove);
        sites.forEach(site -> onHeap.put(site, why));
    }

    private boolean fitsWithoutHeap(List<Claim> claims, boolean recurses) {
        List<Family> growing = families.all().stream().filter(this::grows).toList();
        if (!onHeap.isEmpty()
                || growing.size() > 2
                || !growing.stream().allMatch(family -> family.kind == Kind.STACK && single.contains(family))) {
            return false;
        }
        long all = 0;
        long needed = 0;
        for (Claim claim : claims) {
            long bytes = isInVariables(claim) ? 0 : claim.bytes();
            all += bytes;
            needed += claim.isExact() && (isPermanent(claim) || !options.isFrugal()) ? bytes : 0;
        }
        int ram = machine.ramBytes();
        if (options.isFrugal()) {
            return all - needed <= TINY_BYTES;
        }
        // Stacks that grow must be left a fair share.
        boolean needsRoom = recurses || !growing.isEmpty();
        return all <= ram - SPARE_BYTES && (!needsRoom || all <= Math.max(ram / 2, needed + (ram / 8)));
    }

    private boolean isPermanent(Claim claim) {
        return claim.isExact() && permanent.contains(claim.sites().get(0));
    }

    private boolean isInVariables(Claim claim) {
        return isLocal(claim.family()) && isScalars(claim.family());
    }

    private void shareWithHeap(List<Claim> claims) {
        List<Site> unavoidable = List.copyOf(onHeap.keySet());
        List<Claim> granted = new ArrayList<>();
        long allowance = options.isFrugal() ? TINY_BYTES : machine.ramBytes() / 8;
        // What cannot fit either way stays static, so that the linker refuses it by name.
        List<Claim> gathering = largestGathering(claims);
        Set<Claim> tooLarge =
                bytesOf(gathering) > machine.ramBytes() - SPARE_BYTES ? new HashSet<>(gathering) : Set.of();
        claims.sort(Comparator.comparingLong(Claim::bytes));
        for (Claim claim : claims) {
            Site site = claim.sites().get(0);
            boolean takesHeapRoomAnyway = claim.isExact()
                    && !options.isFrugal()
                    && unavoidable.stream().anyMatch(other -> lifetimes.isAliveAt(site, other));
            if (!isPermanent(claim)
                    && !isInVariables(claim)
                    && !takesHeapRoomAnyway
                    && !tooLarge.contains(claim)
                    && !(claim.isExact() && bytes(site) > Heap.LARGEST_OBJECT)) {
                if (claim.bytes() > allowance) {
                    evict(claim, Storage.Where.HEAP_NO_ROOM);
                    continue;
                }
                allowance -= claim.bytes();
            }
            grant(claim);
            granted.add(claim);
        }
        collects = families.all().stream().anyMatch(this::grows) || makesGarbage();
        boolean changed = collects;
        while (changed) {
            changed = granted.removeIf(claim -> {
                boolean mustGo = !mayHoldItsContents(claim);
                if (mustGo) {
                    evict(claim, Storage.Where.HEAP_HOLDS_GARBAGE);
                }
                return mustGo;
            });
        }
    }

    /** Not if each site runs once, no object is seen to be dead before another is made, and all would fit together. */
    private boolean makesGarbage() {
        long known = onHeap.keySet().stream()
                .filter(Placement::isSizeKnown)
                .mapToLong(this::bytes)
                .sum();
        if (known > machine.ramBytes() - SPARE_BYTES
                && !onHeap.keySet().stream().allMatch(lifetimes::isLasting)) {
            return true;
        }
        for (Site site : onHeap.keySet()) {
            if (frequencies.of(site) > 1) {
                return true;
            }
            for (Site other : onHeap.keySet()) {
                if (!site.equals(other) && !lifetimes.isAliveAt(site, other) && !lifetimes.isAliveAt(other, site)) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean mayHoldItsContents(Claim claim) {
        Family family = claim.family();
        Members members = planner.of(family);
        if (!grows(family) && members.contents().stream().noneMatch(this::isTraced)) {
            return true;
        }
        if (single.contains(family)) {
            // A few strings that outlive a result cost less than putting each result on the heap.
            boolean keepsLittle = isScalars(family) && claim.bytes() <= TINY_BYTES && members.holdsOnlyStrings();
            boolean keepsNothing = isLocal(family) && (isScalars(family) || !isTraced(members.elements()));
            return isPermanent(claim) || keepsNothing || keepsLittle;
        }
        // Each traced element of an object that has an address takes a row in the table of roots.
        return isPermanent(claim) && (family.kind == Kind.STACK || !isTraced(members.elements()));
    }

    private Mode chooseMode(Family family) {
        if (single.contains(family)) {
            return Mode.SINGLE;
        }
        Members members = planner.of(family);
        boolean isRecord = family.kind == Kind.TABLE && members.length().max() == 0;
        boolean isRow = family.kind == Kind.ARRAY && members.length().isConstant();
        if (!machine.costs().hasShortIndex()
                || !(isRecord || isRow)
                || grows(family)
                || members.contents().stream().anyMatch(this::isTraced)
                || family.sites.stream().anyMatch(site -> copies(site) == 0)) {
            return Mode.ADDRESSED;
        }
        long objects = family.sites.stream().mapToLong(this::copies).sum();
        // Among a few arrays of bytes, a pointer is quicker than adding each index to a reference.
        boolean gains = isRecord || objects > family.sites.size() || Members.bytesOf(members.elements(), machine) > 1;
        return gains && objects * Math.max(members.length().max(), 1) <= lastSmallReference(machine)
                ? Mode.POOLED
                : Mode.ADDRESSED;
    }

    static boolean canBeSingle(Family family, Machine machine) {
        return family.kind != Kind.STRING && family.sites.get(0).code() < lastSmallReference(machine);
    }

    /** Whether only a handful of the family's objects are alive at any time. */
    boolean isOneOfFew(Family family) {
        return planner.population(family) <= FEW;
    }
}

package ual.ir.infer;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.RandomAccess;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import ual.ir.Kinds;

/** Sites in the order of {@link Site#id}. Thousands can meet, so what adds or removes none gives the same object. */
public final class SiteSet extends AbstractList<Site> implements RandomAccess {
    static final SiteSet NONE = new SiteSet(new Site[0]);

    private final Site[] sites;
    private final Kinds kinds;
    private int hash;

    private SiteSet(Site[] sites) {
        this(sites, kindsOf(sites));
    }

    private SiteSet(Site[] sites, Kinds kinds) {
        this.sites = sites;
        this.kinds = kinds;
    }

    static SiteSet of(Site site) {
        return new SiteSet(new Site[] {site});
    }

    static SiteSet ofAll(Collection<Site> sites) {
        return new SiteSet(sites.stream()
                .distinct()
                .sorted(Comparator.comparingInt(Site::id))
                .toArray(Site[]::new));
    }

    private static Kinds kindsOf(Site[] sites) {
        Kinds kinds = Kinds.NONE;
        for (Site site : sites) {
            kinds = kinds.has(site.kind()) ? kinds : kinds.union(Kinds.of(site.kind()));
        }
        return kinds;
    }

    Kinds kinds() {
        return kinds;
    }

    @Override
    public Site get(int index) {
        return sites[index];
    }

    @Override
    public int size() {
        return sites.length;
    }

    @Override
    public boolean contains(@Nullable Object other) {
        return other instanceof Site site && find(site, 0) >= 0 && sites[find(site, 0)].equals(site);
    }

    /** As a binary search from that index on gives it. */
    private int find(Site site, int from) {
        int low = from;
        int high = sites.length - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            int order = Integer.compare(sites[middle].id(), site.id());
            if (order == 0) {
                return middle;
            }
            low = order < 0 ? middle + 1 : low;
            high = order < 0 ? high : middle - 1;
        }
        return ~low;
    }

    SiteSet only(Kinds wanted) {
        return wanted.contains(kinds) ? this : wanted.overlaps(kinds) ? where(site -> wanted.has(site.kind())) : NONE;
    }

    SiteSet where(Predicate<Site> test) {
        Site[] kept = new Site[sites.length];
        int count = 0;
        for (Site site : sites) {
            if (test.test(site)) {
                kept[count++] = site;
            }
        }
        return count == sites.length ? this : new SiteSet(Arrays.copyOf(kept, count));
    }

    @SuppressWarnings("ReferenceEquality") // The same object needs no looking at.
    SiteSet union(SiteSet other) {
        if (other == this || other.isEmpty() || isEmpty()) {
            return isEmpty() ? other : this;
        }
        if (other.size() > size()) {
            return other.union(this);
        }
        Site[] merged = null;
        int taken = 0;
        int count = 0;
        int from = 0;
        for (Site site : other.sites) {
            int at = from < sites.length && sites[from].equals(site) ? from : find(site, from);
            from = at >= 0 ? at + 1 : ~at;
            if (at < 0) {
                merged = merged == null ? new Site[sites.length + other.size()] : merged;
                System.arraycopy(sites, taken, merged, count, from - taken);
                count += from - taken;
                taken = from;
                merged[count++] = site;
            }
        }
        if (merged == null) {
            return this;
        }
        System.arraycopy(sites, taken, merged, count, sites.length - taken);
        return new SiteSet(Arrays.copyOf(merged, count + sites.length - taken), kinds.union(other.kinds));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SiteSet set ? Arrays.equals(sites, set.sites) : super.equals(other);
    }

    @Override
    public int hashCode() {
        if (hash == 0) {
            hash = Arrays.hashCode(sites);
        }
        return hash;
    }
}

package ual.compiler.explain;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import ual.codegen.link.Image;
import ual.ir.Constant;
import ual.ir.Data;
import ual.ir.Global;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Op;
import ual.ir.Place;
import ual.ir.Program;
import ual.ir.graph.CallGraph;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;
import ual.ir.represent.Storage;

/** The objects that a program makes, and the lines that use the heap. */
final class Allocations {
    /** A site of the user's, or a named stack. */
    private record Entry(Place place, String title, Storage.Objects objects, List<Finding> members) {}

    private final List<Entry> entries = new ArrayList<>();
    private final Lines heapUses = new Lines();
    private final boolean hasCollector;

    /** The program is at the dynamic level. */
    Allocations(Program program, Facts facts, Causes causes, Storage storage) {
        hasCollector = storage.hasCollector();
        CallGraph calls = new CallGraph(program);
        List<Site> growing = new ArrayList<>();
        for (Storage.Objects objects : storage.objects()) {
            Site site = objects.site();
            Instruction allocation = site.allocation();
            if (allocation != null && objects.where().isHeap()) {
                String what = Finding.nameOf(site.kind()) + ": " + why(objects.where());
                heapUses.add(calls, Objects.requireNonNull(site.function()), allocation, what);
            }
            if (objects.members().stream().map(Storage.Member::role).anyMatch(Allocations::grows)) {
                growing.add(site);
            }
            boolean isShown = allocation == null || (allocation.place().isUsers() && site.kind() != Kind.STRING);
            if (isShown && objects.where() != Storage.Where.NOWHERE) {
                Place place = allocation == null ? Place.NOWHERE : allocation.place();
                entries.add(new Entry(place, title(site, program, facts), objects, findings(objects, causes, storage)));
            }
        }
        entries.sort(Comparator.comparing(Entry::place, Lines.ORDER));
        calls.bottomUp().forEach(function -> {
            for (Instruction store : function.instructions()) {
                if (mayGrow(store, facts, growing)) {
                    heapUses.add(calls, function, store, (store.op() == Op.PUSH ? "stack" : "table") + ": it may grow");
                }
            }
        });
    }

    private static boolean grows(Storage.Role role) {
        return role == Storage.Role.KEYS || role == Storage.Role.GROWING_ITEMS;
    }

    private static boolean mayGrow(Instruction store, Facts facts, List<Site> growing) {
        boolean adds = store.op() == Op.PUSH
                || (store.op() == Op.SET
                        && !(store.operand(1) instanceof Constant.Text)
                        && !store.operand(2).equals(Constant.NIL));
        return adds && facts.at(store, 0).sites().stream().anyMatch(growing::contains);
    }

    private static List<Finding> findings(Storage.Objects objects, Causes causes, Storage storage) {
        List<Finding> findings = new ArrayList<>();
        for (Storage.Member member : objects.members()) {
            List<Causes.Flow> flows = new ArrayList<>();
            for (Site site : objects.family()) {
                flows.addAll(
                        member.role() == Storage.Role.KEYS
                                ? causes.intoKeys(site)
                                : causes.intoMember(site, member.name()));
            }
            findings.add(Finding.of(member.fact(), flows, causes, storage));
        }
        return findings;
    }

    private static String title(Site site, Program program, Facts facts) {
        Instruction allocation = site.allocation();
        if (allocation == null) {
            return "stack " + ((Constant.NamedStack) Objects.requireNonNull(site.constant())).name();
        }
        String name = allocation.result().name();
        for (Global global : program.globals()) {
            if (name.isEmpty() && facts.of(global).sites().contains(site)) {
                name = global.name();
            }
        }
        return Finding.text(allocation.place()) + " " + Finding.nameOf(site.kind())
                + (name.isEmpty() ? "" : " " + name);
    }

    private static String why(Storage.Where where) {
        return switch (where) {
            case HEAP_UNBOUNDED_COUNT -> "many are made, and an earlier one may still be in use";
            case HEAP_UNBOUNDED_SIZE -> "its length has no small bound";
            case HEAP_NO_ROOM -> "setting room aside for it would take too much RAM";
            default -> "it holds objects of the heap";
        };
    }

    /** The program is the one that the back end was given. */
    Table describeObjects(Program program, @Nullable Image image) {
        Table table = new Table("Objects");
        for (Entry entry : entries) {
            Storage.Objects objects = entry.objects();
            List<Data> data = new ArrayList<>(objects.data());
            data.retainAll(program.data());
            String home = Homes.of(data, image);
            table.addText(entry.title() + ": " + size(objects) + where(objects) + (home.isEmpty() ? "" : "; " + home));
            for (int i = 0; i < entry.members().size(); i++) {
                Finding finding = entry.members().get(i);
                Storage.Member member = objects.members().get(i);
                finding.addTo(table, "  " + nameOf(member), finding.width().integerBytes(), homeOf(member.role()));
            }
        }
        return table;
    }

    private static String size(Storage.Objects objects) {
        Site site = objects.site();
        if (site.kind() == Kind.ARRAY) {
            return "length " + (site.length().isConstant() ? "" : "up to ") + objects.capacity() + ", ";
        }
        return objects.capacity() > 0 ? "room for " + objects.capacity() + ", " : "";
    }

    private static String where(Storage.Objects objects) {
        return switch (objects.where()) {
            case ROM -> "constant";
            case VARIABLES -> "kept in local variables";
            case STATIC -> "static";
            case REUSED -> "static, and used again each time";
            case POOL -> "a static pool of " + objects.copies();
            case IMPLIED -> "takes no memory, as its elements lie in order in their pool";
            default -> "on the heap";
        };
    }

    private static String nameOf(Storage.Member member) {
        String name = member.name();
        if (name != null) {
            return "." + name.replaceAll("[^ -~]", "?");
        }
        return switch (member.role()) {
            case CAPTURE -> "capture";
            case KEYS -> "keys";
            case CELLS, VALUES -> "values";
            default -> "elements";
        };
    }

    private static String homeOf(Storage.Role role) {
        return switch (role) {
            case KEYS -> "sorted, on the heap, unless they are integers that lie close together";
            case VALUES, GROWING_ITEMS -> "on the heap";
            case ITEMS_IN_FREE_RAM -> "in the free RAM";
            default -> "";
        };
    }

    Table describeHeap() {
        boolean isArena = !hasCollector && !heapUses.isEmpty();
        return heapUses.describe(isArena ? "Heap allocations (no garbage, so no collector)" : "Heap allocations");
    }
}

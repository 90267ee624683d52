package ual.ir.interrupt;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import ual.ir.Constant;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Kind;
import ual.ir.Op;
import ual.ir.Place;
import ual.ir.Program;
import ual.ir.Rejection;
import ual.ir.infer.Facts;
import ual.ir.infer.Site;

/**
 * Rejects a handler that may allocate: it could interrupt the allocator, or move what the main line is using. This runs
 * before any pass that depends on the optimisation level, so an allocation counts even if a later pass would remove it.
 */
public final class AllocationBan {
    /** A function, and the call that first led to it from a handler. */
    private record Visit(Function function, @Nullable Visit caller, Place calledAt) {}

    private final Facts facts;
    private final Predicate<Place> isUsers;
    private final Set<Site> iterated = new HashSet<>();

    private AllocationBan(Program program, Facts facts, Predicate<Place> isUsers) {
        this.facts = facts;
        this.isUsers = isUsers;
        for (Function function : program.functions()) {
            for (Instruction instruction : function.instructions()) {
                if (instruction.op() == Op.NEXT_KEY) {
                    iterated.addAll(facts.at(instruction, 0).sites());
                }
            }
        }
    }

    /**
     * Checks every handler.
     *
     * @param isUsers tells the lines of the user's program from the library's
     * @throws Rejection at the user's line that allocates, with the calls that lead there
     */
    public static void check(Program program, Facts facts, Predicate<Place> isUsers) {
        AllocationBan ban = new AllocationBan(program, facts, isUsers);
        Set<Function> seen = new HashSet<>();
        Deque<Visit> pending = new ArrayDeque<>();
        program.handlers().values().forEach(handler -> pending.add(new Visit(handler, null, Place.NOWHERE)));
        for (Visit visit = pending.poll(); visit != null; visit = pending.poll()) {
            for (Instruction instruction : visit.function.instructions()) {
                Function callee = instruction.callee();
                String deed = facts.isReachable(instruction) ? ban.allocationBy(instruction) : null;
                if (deed != null) {
                    throw ban.rejection(visit, instruction.place(), deed);
                }
                if (callee != null && facts.isReachable(instruction) && seen.add(callee)) {
                    pending.add(new Visit(callee, visit, instruction.place()));
                }
            }
        }
    }

    private @Nullable String allocationBy(Instruction instruction) {
        return switch (instruction.op()) {
            case NEW_ARRAY, BLANK_ARRAY, ARRAY_OF -> "makes an array";
            case NEW_TABLE -> "makes a table";
            case NEW_STRING, CHARACTER, JOIN -> "builds a string";
            case NEW_FUNCTION -> "makes a closure";
            case NEW_STACK -> "makes a stack";
            case PUSH ->
                facts.at(instruction, 0).sitesOf(Kind.STACK).stream()
                                .anyMatch(stack -> stack.limit().min() < 0)
                        ? "pushes on a stack that has no limit"
                        : null;
            case SET ->
                facts.at(instruction, 0).sitesOf(Kind.TABLE).stream().anyMatch(table -> mayGrow(table, instruction))
                        ? "may add a key to a table"
                        : null;
            default -> null;
        };
    }

    private boolean mayGrow(Site table, Instruction store) {
        return !(store.operand(1) instanceof Constant.Text)
                || !table.otherFields().isEmpty()
                || iterated.contains(table);
    }

    private Rejection rejection(Visit last, Place allocatedAt, String deed) {
        List<String> chain = new ArrayList<>();
        Place reportedAt = Place.NOWHERE;
        Place place = allocatedAt;
        for (Visit visit = last; visit != null; visit = visit.caller) {
            if (isUsers.test(place) && !visit.function.name().contains(".thunk")) {
                String name = visit.function.name().replaceFirst("\\$\\d+$", "");
                chain.add(0, "in " + name + ", at " + place.file() + ":" + place.line());
                reportedAt = reportedAt.equals(Place.NOWHERE) ? place : reportedAt;
            }
            place = visit.calledAt;
        }
        chain.add("hint: make it before the handler is installed, and keep it in a global");
        return new Rejection(reportedAt, "an interrupt handler must not allocate, but this " + deed, chain);
    }
}

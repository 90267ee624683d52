package ual.ir.interrupt;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import ual.ir.Function;
import ual.ir.Instruction;
import ual.ir.Program;

/** The functions that run inside interrupts. */
public final class HandlerCode {
    private HandlerCode() {}

    /** The handlers and all that they call. No function values may be left. */
    public static Set<Function> of(Program program) {
        return reachedFrom(program.handlers().values(), callee -> true);
    }

    static Set<Function> reachedFrom(Collection<Function> roots, Predicate<Function> isFollowed) {
        Set<Function> reached = new LinkedHashSet<>(roots);
        List<Function> pending = new ArrayList<>(reached);
        while (!pending.isEmpty()) {
            for (Instruction instruction : pending.remove(pending.size() - 1).instructions()) {
                Function callee = instruction.callee();
                if (callee != null && isFollowed.test(callee) && reached.add(callee)) {
                    pending.add(callee);
                }
            }
        }
        return reached;
    }
}
